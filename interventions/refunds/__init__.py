"""What holders were charged above the lawful price, and its refund."""
