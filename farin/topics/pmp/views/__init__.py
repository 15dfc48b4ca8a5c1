"""What PMP shows, on the page and in the report."""
