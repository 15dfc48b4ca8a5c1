"""From a table whose columns are known to dated values in known units."""
