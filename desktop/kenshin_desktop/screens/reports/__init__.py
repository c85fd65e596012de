"""集計: totals and exports."""
