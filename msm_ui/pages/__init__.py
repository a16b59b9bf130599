"""The pages, one package each. No page imports another."""
