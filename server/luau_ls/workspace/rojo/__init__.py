"""Rojo's sourcemaps, paths and data modules."""
