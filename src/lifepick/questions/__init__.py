"""What users ask: compare, plan, limits and pcs. Results are data."""
