"""What the foul and storm sewer workbooks share."""
