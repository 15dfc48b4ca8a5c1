"""What Distribution fitting shows, on the page and in the report."""
