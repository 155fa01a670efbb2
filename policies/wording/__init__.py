"""A jurisdiction's own wording of the fixed phrases of its documents."""
