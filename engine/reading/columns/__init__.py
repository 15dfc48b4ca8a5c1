"""What each column holds, and so the layout. A new layout goes into layouts.py."""
