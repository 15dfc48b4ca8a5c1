"""What Drought shows, on the page and in the report."""
