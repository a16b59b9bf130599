"""What the dashboard pages share. Nothing here is public interface."""
