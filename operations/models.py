from django.db import models


class StoredFile(models.Model):
    """A file kept in the database. Restoring writes it before migrating, so this table has to keep its shape."""

    name = models.CharField(max_length=255, primary_key=True)
    content = models.BinaryField()
    stored_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name
