"""Each kind of file becomes the same lines and grids."""
