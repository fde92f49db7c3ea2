"""Results as tables, JSON and sheets, and the writers that put sheets in files."""
