"""A transfer ends each policy, and opens a linked one with the receiving insurer for the days to come."""
