"""A visitor's work in the server's memory: state, uploaded files, jobs and caches."""
