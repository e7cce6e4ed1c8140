"""The routes of recordings, of resumable uploads and of imported labels."""
