"""The cited measurements that are kept in the repository."""
