"""Reading the strata table, and saving an uploaded one into an inventory."""
