"""Taking a draft through review to publication, and what the public then sees of it."""
