"""The laws, a file for each: its forms, its usual slips, its exceptions and its rewrite."""
