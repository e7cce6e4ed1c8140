import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("recordings", "0001_initial"),
        ("studies", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Attempt",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("kind", models.CharField(choices=[("practice", "Practice"), ("test", "Test")], max_length=10)),
                ("seed", models.BigIntegerField()),
                ("finished", models.BooleanField(default=False)),
                ("kappa", models.FloatField(null=True)),
                ("passed", models.BooleanField(default=False)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["created_at", "id"],
            },
        ),
        migrations.CreateModel(
            name="Epoch",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("onset_ms", models.BigIntegerField()),
                ("duration_ms", models.PositiveIntegerField()),
                ("position", models.PositiveIntegerField()),
                (
                    "kind",
                    models.CharField(
                        choices=[("sample", "Sample"), ("repeat", "Repeat"), ("reference", "Reference")],
                        default="sample",
                        max_length=10,
                    ),
                ),
                ("reference", models.JSONField(default=list)),
                (
                    "recording",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="epochs", to="recordings.recording"
                    ),
                ),
                (
                    "repeat_of",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="scoring.epoch"
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.CreateModel(
            name="Decision",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("segments", models.JSONField(default=list)),
                ("done", models.BooleanField(default=False)),
                ("flagged", models.BooleanField(default=False)),
                ("active_ms", models.BigIntegerField(default=0)),
                (
                    "epoch",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="decision", to="scoring.epoch"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Exercise",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("segments", models.JSONField(default=list)),
                ("done", models.BooleanField(default=False)),
                ("flagged", models.BooleanField(default=False)),
                ("active_ms", models.BigIntegerField(default=0)),
                ("position", models.PositiveIntegerField()),
                ("onset_ms", models.BigIntegerField(default=0)),
                ("duration_ms", models.PositiveIntegerField()),
                ("reference", models.JSONField()),
                (
                    "attempt",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="exercises", to="scoring.attempt"
                    ),
                ),
                (
                    "epoch",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="scoring.epoch"
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.CreateModel(
            name="Round",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("name", models.CharField(max_length=200)),
                ("scheme_definition", models.JSONField()),
                ("epoch_ms", models.PositiveIntegerField()),
                ("sample", models.JSONField()),
                (
                    "order",
                    models.CharField(
                        choices=[("shuffled", "Shuffled"), ("sequence", "Sequence")], default="shuffled", max_length=10
                    ),
                ),
                ("scorers_per_epoch", models.PositiveSmallIntegerField(null=True)),
                ("closed", models.BooleanField(default=False)),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="rounds", to="studies.study"
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at", "id"],
            },
        ),
        migrations.AddField(
            model_name="epoch",
            name="round",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="epochs", to="scoring.round"
            ),
        ),
        migrations.CreateModel(
            name="Scorer",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("number", models.PositiveIntegerField()),
                ("active", models.BooleanField(default=True)),
                ("unblinded_at", models.DateTimeField(null=True)),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="scorers", to="scoring.round"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="Assignment",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("segments", models.JSONField(default=list)),
                ("done", models.BooleanField(default=False)),
                ("flagged", models.BooleanField(default=False)),
                ("active_ms", models.BigIntegerField(default=0)),
                ("position", models.PositiveIntegerField()),
                ("withdrawn", models.BooleanField(default=False)),
                (
                    "epoch",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="assignments", to="scoring.epoch"
                    ),
                ),
                (
                    "scorer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="assignments", to="scoring.scorer"
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.CreateModel(
            name="StudyScheme",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("name", models.CharField(max_length=200)),
                ("scheme_definition", models.JSONField()),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="schemes", to="studies.study"
                    ),
                ),
            ],
            options={
                "ordering": ["created_at", "id"],
            },
        ),
        migrations.CreateModel(
            name="Training",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("name", models.CharField(max_length=200)),
                ("scheme_definition", models.JSONField()),
                ("test_epochs", models.PositiveSmallIntegerField()),
                ("pass_mark", models.FloatField()),
                (
                    "reference_round",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.RESTRICT, related_name="+", to="scoring.round"
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="trainings", to="studies.study"
                    ),
                ),
            ],
            options={
                "ordering": ["created_at", "id"],
            },
        ),
        migrations.AddField(
            model_name="round",
            name="training",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.RESTRICT, related_name="+", to="scoring.training"
            ),
        ),
        migrations.AddField(
            model_name="attempt",
            name="training",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="attempts", to="scoring.training"
            ),
        ),
        migrations.CreateModel(
            name="Annotation",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("segments", models.JSONField(default=list)),
                ("done", models.BooleanField(default=False)),
                ("flagged", models.BooleanField(default=False)),
                ("active_ms", models.BigIntegerField(default=0)),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="annotations", to="scoring.assignment"
                    ),
                ),
            ],
            options={
                "ordering": ["revision"],
                "abstract": False,
                "constraints": [models.UniqueConstraint(fields=("sheet", "revision"), name="one_annotation_a_number")],
            },
        ),
        migrations.CreateModel(
            name="DecisionRevision",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("segments", models.JSONField(default=list)),
                ("done", models.BooleanField(default=False)),
                ("flagged", models.BooleanField(default=False)),
                ("active_ms", models.BigIntegerField(default=0)),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="annotations", to="scoring.decision"
                    ),
                ),
            ],
            options={
                "ordering": ["revision"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("sheet", "revision"), name="one_decisionrevision_a_number")
                ],
            },
        ),
        migrations.CreateModel(
            name="ExerciseRevision",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("segments", models.JSONField(default=list)),
                ("done", models.BooleanField(default=False)),
                ("flagged", models.BooleanField(default=False)),
                ("active_ms", models.BigIntegerField(default=0)),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="annotations", to="scoring.exercise"
                    ),
                ),
            ],
            options={
                "ordering": ["revision"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("sheet", "revision"), name="one_exerciserevision_a_number")
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="scorer",
            constraint=models.UniqueConstraint(fields=("round", "user"), name="one_part_a_person"),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(fields=["scorer", "done", "withdrawn"], name="scoring_ass_scorer__a2bef8_idx"),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.UniqueConstraint(fields=("scorer", "epoch"), name="one_assignment_an_epoch"),
        ),
    ]
