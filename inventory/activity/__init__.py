"""Activity data: harvested areas, practice shares and growing conditions."""
