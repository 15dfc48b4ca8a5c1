"""What Threshold maps shows, on the page and in the report."""
