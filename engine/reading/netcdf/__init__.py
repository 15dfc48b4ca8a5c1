"""NetCDF files that follow the CF conventions: grids and station series."""
