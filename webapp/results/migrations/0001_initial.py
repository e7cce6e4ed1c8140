import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("recordings", "0001_initial"),
        ("studies", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Summary",
            fields=[
                (
                    "recording",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="summary",
                        serialize=False,
                        to="recordings.recording",
                    ),
                ),
                ("usable_s", models.FloatField()),
                ("median_rate_bpm", models.FloatField(null=True)),
                ("warnings", models.JSONField(default=list)),
                ("rule_set", models.CharField(default="", max_length=80)),
                ("rules", models.JSONField(default=dict)),
                ("central_apnea", models.PositiveIntegerField(default=0)),
                ("obstructive_apnea", models.PositiveIntegerField(default=0)),
                ("mixed_apnea", models.PositiveIntegerField(default=0)),
                ("post_sigh_apnea", models.PositiveIntegerField(default=0)),
                ("periodic_breathing", models.PositiveIntegerField(default=0)),
                ("desaturation", models.PositiveIntegerField(default=0)),
                ("bradycardia", models.PositiveIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Traces",
            fields=[
                (
                    "recording",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="traces",
                        serialize=False,
                        to="recordings.recording",
                    ),
                ),
                ("belt_units", models.JSONField()),
                ("breath_s", models.FloatField()),
                ("packed_usable", models.BinaryField()),
                ("packed_rates", models.BinaryField()),
                ("packed_spo2", models.BinaryField(null=True)),
                ("packed_pulse", models.BinaryField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("method", models.CharField(max_length=40)),
                ("current", models.BooleanField(default=True)),
                ("rerun", models.BooleanField(default=False)),
                ("profile", models.CharField(max_length=20)),
                ("parameters", models.JSONField()),
                ("model", models.JSONField(default=dict)),
                ("warnings", models.JSONField(default=list)),
                ("software_version", models.CharField(max_length=40)),
                ("input_sha256", models.CharField(max_length=64)),
                ("packed_track", models.BinaryField()),
                ("seconds_by_label", models.JSONField()),
                (
                    "recording",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="runs", to="recordings.recording"
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at", "id"],
            },
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=30)),
                ("onset_ms", models.BigIntegerField()),
                ("duration_ms", models.BigIntegerField()),
                ("rule", models.CharField(max_length=200)),
                ("spo2_nadir", models.FloatField(null=True)),
                ("lowest_pulse_bpm", models.FloatField(null=True)),
                (
                    "recording",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="events", to="recordings.recording"
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="results.run"),
                ),
            ],
            options={
                "ordering": ["onset_ms", "id"],
            },
        ),
        migrations.CreateModel(
            name="StudyModel",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("method", models.CharField(max_length=40)),
                ("version", models.PositiveIntegerField()),
                ("model", models.JSONField()),
                ("in_use", models.BooleanField(default=False)),
                ("recording_ids", models.JSONField(default=list)),
                ("source", models.JSONField(default=dict)),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="method_models", to="studies.study"
                    ),
                ),
            ],
            options={
                "ordering": ["method", "-version"],
            },
        ),
        migrations.AddField(
            model_name="run",
            name="study_model",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.RESTRICT, related_name="runs", to="results.studymodel"
            ),
        ),
        migrations.CreateModel(
            name="StudyRules",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("name", models.CharField(max_length=80)),
                ("values", models.JSONField()),
                ("in_use", models.BooleanField(default=False)),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="rule_sets", to="studies.study"
                    ),
                ),
            ],
            options={
                "verbose_name": "rule set",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Detail",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=40)),
                ("is_track", models.BooleanField()),
                ("packed", models.BinaryField()),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="details", to="results.run"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [models.UniqueConstraint(fields=("run", "name"), name="one_detail_a_name")],
            },
        ),
        migrations.AddConstraint(
            model_name="studymodel",
            constraint=models.UniqueConstraint(fields=("study", "method", "version"), name="one_model_a_version"),
        ),
        migrations.AddConstraint(
            model_name="studymodel",
            constraint=models.UniqueConstraint(
                condition=models.Q(("in_use", True)), fields=("study", "method"), name="one_model_in_use"
            ),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(
                condition=models.Q(("current", True)), fields=("recording", "method"), name="one_current_run"
            ),
        ),
        migrations.AddConstraint(
            model_name="studyrules",
            constraint=models.UniqueConstraint(fields=("study", "name"), name="one_rule_set_a_name"),
        ),
        migrations.AddConstraint(
            model_name="studyrules",
            constraint=models.UniqueConstraint(
                condition=models.Q(("in_use", True)), fields=("study",), name="one_rule_set_in_use"
            ),
        ),
    ]
