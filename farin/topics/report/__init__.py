"""Report: making the documents, and saving the study."""
