from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Entry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(auto_now_add=True)),
                ("study_id", models.UUIDField()),
                ("actor", models.EmailField(max_length=254)),
                ("action", models.CharField(max_length=20)),
                ("target_kind", models.CharField(max_length=40)),
                ("target_id", models.UUIDField()),
                ("detail", models.CharField(blank=True, max_length=400)),
            ],
            options={
                "indexes": [models.Index(fields=["study_id", "at"], name="audit_entry_study_i_2538d9_idx")],
            },
        ),
    ]
