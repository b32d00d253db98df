"""Temperature files: NASA POWER, DSSAT, or a plain table, by day or by month."""
