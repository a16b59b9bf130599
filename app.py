"""The dashboard: `streamlit run app.py`."""

from msm_ui.shell import routing

routing.run()
