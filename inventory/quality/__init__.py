"""Quality control, recalculations, review and approval."""
