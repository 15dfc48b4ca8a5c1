"""Upload: taking files in, correcting how they were read, and checking their quality."""
