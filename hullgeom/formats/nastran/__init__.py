"""Nastran's bulk data. Read here, since meshio takes the fields that follow an element's nodes for more nodes."""
