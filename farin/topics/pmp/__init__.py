"""PMP: probable maximum precipitation."""
