"""契約者: customers and their contracts."""
