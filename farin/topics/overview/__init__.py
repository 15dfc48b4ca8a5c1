"""Overview: what is loaded, and what each page is for. It shows only views that other pages share."""
