"""A run as words and figures, for the pages and the report. Nothing here imports Streamlit."""
