"""What Indices shows, on the page and in the report."""
