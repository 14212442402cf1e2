import contracts.currencies
import contracts.figures
import contracts.validators
import django.core.serializers.json
import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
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
                ("ex_date", models.DateField(blank=True, null=True)),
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
                    "terms_day",
                    models.DateField(
                        blank=True,
                        help_text="Only if this share, or the other one in the terms, has gone ex since the announcement.",
                        null=True,
                        verbose_name="the terms allow for other events up to",
                    ),
                ),
                (
                    "new_name",
                    models.CharField(
                        blank=True,
                        max_length=150,
                        validators=[
                            django.core.validators.RegexValidator(
                                "[\\x00-\\x1f\\x7f\\x85\\u2028\\u2029]", "Keep this to one line.", inverse_match=True
                            )
                        ],
                    ),
                ),
                (
                    "new_isin",
                    models.CharField(
                        blank=True,
                        max_length=12,
                        validators=[contracts.validators.validate_isin],
                        verbose_name="new ISIN",
                    ),
                ),
                (
                    "withdrawal",
                    models.CharField(
                        blank=True,
                        max_length=500,
                        validators=[
                            django.core.validators.RegexValidator(
                                "[\\x00-\\x1f\\x7f\\x85\\u2028\\u2029]", "Keep this to one line.", inverse_match=True
                            )
                        ],
                        verbose_name="withdrawn because",
                    ),
                ),
                (
                    "withdrawal_wordings",
                    models.JSONField(blank=True, default=dict, help_text="That reason in other languages."),
                ),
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
                (
                    "ruled_ordinary",
                    models.BooleanField(default=False, verbose_name="the payment is ordinary, so nothing is adjusted"),
                ),
                (
                    "multiply_positions",
                    models.BooleanField(
                        default=False,
                        help_text="Only for series whose new lot would be a whole multiple of the standard lot.",
                        verbose_name="keep the lot, and multiply positions instead",
                    ),
                ),
                ("ex_date", models.DateField(editable=False)),
                ("cum_day", models.DateField(editable=False)),
                ("settlement_day", models.DateField(editable=False)),
                ("due_at", models.DateTimeField(editable=False)),
                ("opens_at", models.DateTimeField(editable=False)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("applied", "Applied"),
                            ("not_adjusted", "Not Adjusted"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="open",
                        editable=False,
                        max_length=12,
                    ),
                ),
                ("announced_ex_date", models.DateField(editable=False, null=True)),
                ("announced_as_ordinary", models.CharField(blank=True, editable=False, max_length=200)),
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
        migrations.CreateModel(
            name="Instruction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("cancel_orders", "Cancel orders after the close"),
                            ("block_trade_cutoff", "End block trades with the order book"),
                            ("adjust_series", "Give the series their new terms"),
                            ("multiply_positions", "Multiply open positions"),
                            ("pay_equalisation", "Pay equalisation"),
                            ("close_out", "Close out a series in cash"),
                            ("list_standard_series", "List new series at version 0"),
                            ("withdraw_series", "Withdraw all series"),
                            ("introduce_contract", "Introduce a new contract"),
                            ("no_new_expiries", "List no new expiries"),
                            ("suspend_expiry", "Suspend an expiry"),
                            ("retire_contract", "Retire the contract"),
                            ("change_underlying", "Change the underlying's name or ISIN"),
                            ("change_deliverable", "Change what the contract delivers"),
                            ("settle_in_cash", "Settle all series in cash"),
                        ],
                        max_length=30,
                    ),
                ),
                ("system", models.CharField(choices=[("trading", "Trading"), ("clearing", "Clearing")], max_length=10)),
                (
                    "effective_on",
                    models.DateField(help_text="Empty while the day is still to be announced.", null=True),
                ),
                ("details", models.JSONField(default=dict, encoder=django.core.serializers.json.DjangoJSONEncoder)),
                ("notice", models.CharField(help_text="The number of the notice that states it.", max_length=60)),
                ("issued_at", models.DateTimeField()),
                ("revoked_at", models.DateTimeField(null=True)),
                (
                    "revoked_by",
                    models.CharField(blank=True, help_text="The number of the notice that revokes it.", max_length=60),
                ),
                ("acknowledged_at", models.DateTimeField(null=True)),
                (
                    "acknowledged_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instructions",
                        to="contracts.contract",
                    ),
                ),
                (
                    "market_event",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instructions",
                        to="events.marketevent",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "permissions": [("acknowledge_instruction", "Can acknowledge instructions")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="DerivedVolatilities",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("fingerprint", models.CharField(help_text="SHA-256 of what they were derived from.", max_length=64)),
                (
                    "figures",
                    models.JSONField(
                        help_text="By series: the volatility, the days with one of its own, and all days."
                    ),
                ),
                (
                    "market_event",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="events.marketevent"
                    ),
                ),
            ],
            options={
                "default_permissions": [],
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
            name="VolatilityOverride",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "volatility",
                    contracts.figures.FigureField(
                        decimal_places=4,
                        max_digits=15,
                        validators=[
                            contracts.validators.validate_not_negative,
                            django.core.validators.MaxValueValidator(5),
                        ],
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        max_length=200,
                        validators=[
                            django.core.validators.RegexValidator(
                                "[\\x00-\\x1f\\x7f\\x85\\u2028\\u2029]", "Keep this to one line.", inverse_match=True
                            )
                        ],
                    ),
                ),
                (
                    "market_event",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="volatility_overrides",
                        to="events.marketevent",
                    ),
                ),
                (
                    "series",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="contracts.series"
                    ),
                ),
            ],
            options={
                "verbose_name": "volatility set by the desk",
                "verbose_name_plural": "volatilities set by the desk",
            },
        ),
        migrations.CreateModel(
            name="ZeroSettlement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("close_out", "Closed out in cash on the ex date"),
                            ("carry_on", "Carries on with a strike of zero"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "amount",
                    contracts.figures.FigureField(
                        blank=True,
                        decimal_places=2,
                        max_digits=15,
                        null=True,
                        validators=[contracts.validators.validate_not_negative],
                        verbose_name="cash per contract",
                    ),
                ),
                (
                    "note",
                    models.CharField(
                        blank=True,
                        max_length=200,
                        validators=[
                            django.core.validators.RegexValidator(
                                "[\\x00-\\x1f\\x7f\\x85\\u2028\\u2029]", "Keep this to one line.", inverse_match=True
                            )
                        ],
                    ),
                ),
                (
                    "market_event",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="zero_settlements",
                        to="events.marketevent",
                    ),
                ),
                (
                    "series",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="contracts.series"
                    ),
                ),
            ],
            options={
                "verbose_name": "settlement of a series at zero",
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
                ("position_factor", models.PositiveIntegerField()),
                ("volatility", contracts.figures.FigureField(decimal_places=4, max_digits=15, null=True)),
                ("fair_value", contracts.figures.FigureField(decimal_places=4, max_digits=15, null=True)),
                ("close_out", contracts.figures.FigureField(decimal_places=2, max_digits=15, null=True)),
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
                condition=models.Q(("withdrawal", "")),
                fields=("company", "ex_date"),
                name="one_event_a_day",
                violation_error_message="This company already has an event on this ex date. Open that event and add a part to it, so that both go into one ratio.",
            ),
        ),
        migrations.AddIndex(
            model_name="marketevent",
            index=models.Index(fields=["due_at"], name="events_mark_due_at_0bfcea_idx"),
        ),
        migrations.AddIndex(
            model_name="marketevent",
            index=models.Index(
                condition=models.Q(("waiting_for", []), _negated=True), fields=["id"], name="waiting_for_something"
            ),
        ),
        migrations.AddIndex(
            model_name="marketevent",
            index=models.Index(
                condition=models.Q(("failures", {}), _negated=True), fields=["id"], name="with_a_failing_task"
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
        migrations.AddIndex(
            model_name="instruction",
            index=models.Index(
                condition=models.Q(("acknowledged_at", None)), fields=["effective_on"], name="to_be_acknowledged"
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
        migrations.AddConstraint(
            model_name="volatilityoverride",
            constraint=models.UniqueConstraint(fields=("market_event", "series"), name="one_volatility_a_series"),
        ),
        migrations.AddConstraint(
            model_name="zerosettlement",
            constraint=models.UniqueConstraint(fields=("market_event", "series"), name="one_settlement_at_zero"),
        ),
    ]
