"""JSON over the same services, permissions and history as the pages."""
