"""The course without its code: as an app, and as pages to read."""
