"""VRML 1 and VRML 2 (VRML97). Read here, since VTK's importer knows only the second."""
