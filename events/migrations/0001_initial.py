import django.core.serializers.json
import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

import contracts.currencies
import contracts.figures
import contracts.validators


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Adjustment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("revision", models.PositiveIntegerField()),
                ("calculated_at", models.DateTimeField()),
                (
                    "fingerprint",
                    models.CharField(help_text="SHA-256 of the inputs, the series included.", max_length=64),
                ),
                ("inputs", models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder)),
                ("ratio", contracts.figures.FigureField(decimal_places=8, max_digits=15)),
                ("working", models.JSONField()),
                ("summary", models.JSONField()),
                ("warnings", models.JSONField()),
            ],
            options={
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("terms", models.JSONField(blank=True, default=list)),
                (
                    "prices_day",
                    models.DateField(
                        blank=True,
                        help_text="Enter a recent close for now. The adjustment waits until this is the cum day.",
                        null=True,
                        verbose_name="other share's close is from",
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        max_length=500,
                        validators=[
                            django.core.validators.RegexValidator(
                                "[\\x00-\\x1f\\x7f\\x85\\u2028\\u2029]", "Keep this to one line.", inverse_match=True
                            )
                        ],
                    ),
                ),
                (
                    "fx_base",
                    models.CharField(
                        blank=True,
                        choices=contracts.currencies.currency_choices,
                        max_length=3,
                        verbose_name="one unit of",
                    ),
                ),
                (
                    "fx_rate",
                    contracts.figures.FigureField(
                        blank=True,
                        decimal_places=8,
                        max_digits=15,
                        null=True,
                        validators=[contracts.validators.validate_positive],
                        verbose_name="costs",
                    ),
                ),
                (
                    "fx_quote",
                    models.CharField(
                        blank=True, choices=contracts.currencies.currency_choices, max_length=3, verbose_name="units of"
                    ),
                ),
                ("fx_date", models.DateField(blank=True, null=True, verbose_name="rate's date")),
                (
                    "fx_source",
                    models.CharField(
                        blank=True,
                        max_length=100,
                        validators=[
                            django.core.validators.RegexValidator(
                                "[\\x00-\\x1f\\x7f\\x85\\u2028\\u2029]", "Keep this to one line.", inverse_match=True
                            )
                        ],
                        verbose_name="rate's source",
                    ),
                ),
                ("announced_on", models.DateField(verbose_name="announced by the company on")),
                ("ex_date", models.DateField()),
                (
                    "condition",
                    models.CharField(
                        blank=True,
                        help_text="For example: approval at the general meeting of 19 May 2015.",
                        max_length=300,
                        validators=[
                            django.core.validators.RegexValidator(
                                "[\\x00-\\x1f\\x7f\\x85\\u2028\\u2029]", "Keep this to one line.", inverse_match=True
                            )
                        ],
                        verbose_name="subject to",
                    ),
                ),
                ("condition_met", models.BooleanField(default=False, verbose_name="the condition is met")),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="events", to="contracts.company"
                    ),
                ),
            ],
            options={
                "ordering": ["-ex_date", "-id"],
            },
        ),
        migrations.CreateModel(
            name="MarketEvent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("terms", models.JSONField(blank=True, default=list)),
                (
                    "prices_day",
                    models.DateField(
                        blank=True,
                        help_text="Enter a recent close for now. The adjustment waits until this is the cum day.",
                        null=True,
                        verbose_name="other share's close is from",
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        max_length=500,
                        validators=[
                            django.core.validators.RegexValidator(
                                "[\\x00-\\x1f\\x7f\\x85\\u2028\\u2029]", "Keep this to one line.", inverse_match=True
                            )
                        ],
                    ),
                ),
                (
                    "fx_base",
                    models.CharField(
                        blank=True,
                        choices=contracts.currencies.currency_choices,
                        max_length=3,
                        verbose_name="one unit of",
                    ),
                ),
                (
                    "fx_rate",
                    contracts.figures.FigureField(
                        blank=True,
                        decimal_places=8,
                        max_digits=15,
                        null=True,
                        validators=[contracts.validators.validate_positive],
                        verbose_name="costs",
                    ),
                ),
                (
                    "fx_quote",
                    models.CharField(
                        blank=True, choices=contracts.currencies.currency_choices, max_length=3, verbose_name="units of"
                    ),
                ),
                ("fx_date", models.DateField(blank=True, null=True, verbose_name="rate's date")),
                (
                    "fx_source",
                    models.CharField(
                        blank=True,
                        max_length=100,
                        validators=[
                            django.core.validators.RegexValidator(
                                "[\\x00-\\x1f\\x7f\\x85\\u2028\\u2029]", "Keep this to one line.", inverse_match=True
                            )
                        ],
                        verbose_name="rate's source",
                    ),
                ),
                (
                    "condition_wording",
                    models.CharField(
                        blank=True,
                        help_text="The event's condition in this market's language, if that is another.",
                        max_length=300,
                        validators=[
                            django.core.validators.RegexValidator(
                                "[\\x00-\\x1f\\x7f\\x85\\u2028\\u2029]", "Keep this to one line.", inverse_match=True
                            )
                        ],
                    ),
                ),
                (
                    "remarks",
                    models.TextField(blank=True, help_text="Printed in this market's notices.", max_length=4000),
                ),
                ("cum_day", models.DateField(editable=False)),
                ("settlement_day", models.DateField(editable=False)),
                ("due_at", models.DateTimeField(editable=False)),
                ("opens_at", models.DateTimeField(editable=False)),
                (
                    "state",
                    models.CharField(
                        choices=[("open", "Open"), ("applied", "Applied")],
                        db_index=True,
                        default="open",
                        editable=False,
                        max_length=10,
                    ),
                ),
                ("waiting_for", models.JSONField(default=list, editable=False)),
                ("failures", models.JSONField(default=dict, editable=False)),
                (
                    "applied",
                    models.OneToOneField(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="applied_to",
                        to="events.adjustment",
                    ),
                ),
                (
                    "event",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="markets", to="events.event"
                    ),
                ),
                (
                    "market",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="market_events", to="contracts.market"
                    ),
                ),
            ],
            options={
                "verbose_name": "event on a market",
                "verbose_name_plural": "events on markets",
                "ordering": ["market__name"],
            },
        ),
        migrations.AddField(
            model_name="adjustment",
            name="market_event",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="adjustments", to="events.marketevent"
            ),
        ),
        migrations.CreateModel(
            name="Succession",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "code",
                    models.CharField(
                        max_length=12,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z0-9][A-Z0-9._-]*\\Z", "Use capital letters and digits, with no spaces."
                            )
                        ],
                        verbose_name="new code",
                    ),
                ),
                ("first_day", models.DateField(blank=True, null=True, verbose_name="first trading day")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="successions", to="contracts.contract"
                    ),
                ),
                (
                    "market_event",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="successions", to="events.marketevent"
                    ),
                ),
            ],
            options={
                "verbose_name": "new contract",
            },
        ),
        migrations.CreateModel(
            name="AdjustmentLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("adjusted", models.BooleanField()),
                ("expiry", models.DateField()),
                ("type", models.CharField(blank=True, max_length=1)),
                ("lepo", models.BooleanField()),
                ("flex", models.BooleanField()),
                ("old_strike", contracts.figures.FigureField(decimal_places=4, max_digits=15, null=True)),
                ("old_lot_size", contracts.figures.FigureField(decimal_places=4, max_digits=15)),
                ("old_version", models.PositiveSmallIntegerField()),
                ("settlement_price", contracts.figures.FigureField(decimal_places=6, max_digits=15, null=True)),
                ("open_interest", models.PositiveIntegerField(null=True)),
                ("strike", contracts.figures.FigureField(decimal_places=4, max_digits=15, null=True)),
                ("lot_size", contracts.figures.FigureField(decimal_places=4, max_digits=15)),
                ("version", models.PositiveSmallIntegerField()),
                ("reference_price", contracts.figures.FigureField(decimal_places=6, max_digits=15, null=True)),
                ("equalisation", contracts.figures.FigureField(decimal_places=2, max_digits=15, null=True)),
                (
                    "adjustment",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lines",
                        to="events.adjustment",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="contracts.contract",
                    ),
                ),
                (
                    "series",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="lines", to="contracts.series"
                    ),
                ),
            ],
            options={
                "default_permissions": [],
                "constraints": [models.UniqueConstraint(fields=("adjustment", "series"), name="one_line_a_series")],
            },
        ),
        migrations.AddConstraint(
            model_name="event",
            constraint=models.UniqueConstraint(
                fields=("company", "ex_date"),
                name="one_event_a_day",
                violation_error_message="This company already has an event on this ex date. Open that event and add a part to it, so that both go into one ratio.",
            ),
        ),
        migrations.AddConstraint(
            model_name="marketevent",
            constraint=models.UniqueConstraint(fields=("event", "market"), name="once_on_each_market"),
        ),
        migrations.AddConstraint(
            model_name="marketevent",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("applied__isnull", False), ("state", "applied")),
                    models.Q(models.Q(("state", "applied"), _negated=True), ("applied", None)),
                    _connector="OR",
                ),
                name="applied_names_its_adjustment",
            ),
        ),
        migrations.AddConstraint(
            model_name="adjustment",
            constraint=models.UniqueConstraint(fields=("market_event", "revision"), name="one_of_each_revision"),
        ),
        migrations.AddConstraint(
            model_name="succession",
            constraint=models.UniqueConstraint(fields=("market_event", "contract"), name="one_successor_an_event"),
        ),
    ]
