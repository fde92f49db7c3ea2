"""The world, offline: towns and postal codes by name, outlines, distances and map projections."""
