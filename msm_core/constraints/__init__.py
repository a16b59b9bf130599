"""The limits on a selection: forced, barred and eligible elements, and quotas."""
