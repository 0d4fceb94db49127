"""STEP, IGES and Rhino files, whose curved faces become triangles here. They need the `cad` extra."""
