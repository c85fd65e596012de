"""The sample office. Its people, readings and fuel prices are made up."""
