"""The dashboard: `streamlit run app.py`."""

from msm_ui import routing

routing.run()
