"""What results are laid on, as plain data: pages, tables, facts and the stamp."""
