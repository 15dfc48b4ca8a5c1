"""From the readings of all files to one Dataset."""
