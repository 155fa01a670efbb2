"""What the authority does when an insurer fails or overcharges."""
