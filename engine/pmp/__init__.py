"""Probable maximum precipitation by statistics: Hershfield's method and the multi-station method."""
