"""Meshes and counts."""
