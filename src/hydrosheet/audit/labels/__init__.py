"""What the text on a sheet says of each cell: its quantity and its unit."""
