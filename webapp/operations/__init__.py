"""What the portal's operator needs: the queues, the scheduler, backups and checks."""
