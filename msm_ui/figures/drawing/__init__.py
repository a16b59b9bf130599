"""The network as a picture. `figure` needs no Streamlit; `view` puts it on a page."""
