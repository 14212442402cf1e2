openapi: 3.0.3
info:
  title: Exdate
  version: '1'
  description: Corporate actions on listed equity derivatives. Decimals are strings,
    and dates are ISO 8601.
paths:
  /api/v1/adjustments/:
    get:
      operationId: adjustments_list
      summary: Published adjustments whose notice fits the filters, newest first
      parameters:
      - in: query
        name: action
        schema:
          enum:
          - special_dividend
          - ordinary_dividend
          - capital_return
          - distribution_in_kind
          - spin_off
          - rights_issue
          - bonus_issue
          - split
          - consolidation
          - share_exchange
          - cash_offer
          - delisting
          - liquidation
          - name_change
          - given_ratio
          type: string
          x-spec-enum-id: 5bca05c49e89d802
          minLength: 1
        description: |-
          * `special_dividend` - special_dividend
          * `ordinary_dividend` - ordinary_dividend
          * `capital_return` - capital_return
          * `distribution_in_kind` - distribution_in_kind
          * `spin_off` - spin_off
          * `rights_issue` - rights_issue
          * `bonus_issue` - bonus_issue
          * `split` - split
          * `consolidation` - consolidation
          * `share_exchange` - share_exchange
          * `cash_offer` - cash_offer
          * `delisting` - delisting
          * `liquidation` - liquidation
          * `name_change` - name_change
          * `given_ratio` - given_ratio
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: ex_from
        schema:
          type: string
          format: date
      - in: query
        name: ex_to
        schema:
          type: string
          format: date
      - in: query
        name: issued_from
        schema:
          type: string
          format: date
      - in: query
        name: issued_to
        schema:
          type: string
          format: date
      - in: query
        name: kind
        schema:
          enum:
          - first
          - update
          - final
          - correction
          - cancellation
          - no_adjustment
          type: string
          x-spec-enum-id: 0fcce9fd4280c344
          minLength: 1
        description: |-
          * `first` - first
          * `update` - update
          * `final` - final
          * `correction` - correction
          * `cancellation` - cancellation
          * `no_adjustment` - no_adjustment
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: market
        schema:
          type: string
          minLength: 1
          maxLength: 12
        description: A market's code.
      - in: query
        name: q
        schema:
          type: string
          minLength: 1
          maxLength: 200
        description: Company, ISIN, contract code or number, whatever the case or
          accents.
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AdjustmentPage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/adjustments/{id}/:
    get:
      operationId: adjustments_read
      summary: An adjustment
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Adjustment'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/adjustments/{id}/lines/:
    get:
      operationId: adjustments_lines
      summary: An adjustment's old and new figures, series by series
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LinePage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/calculate/:
    post:
      operationId: calculate
      description: A list of requests gives a list of results. A read-only token will
        do.
      summary: Calculate an adjustment, without touching stored data
      tags:
      - members
      requestBody:
        content:
          application/json:
            schema:
              oneOf:
              - type: object
                properties:
                  rulebook:
                    type: string
                    enum:
                    - euronext-2015
                    - euronext-2023
                    - eurex-2015
                    - eurex-2025
                    - ice-2019
                    - occ-2010
                    - asx-2011
                    - nse-2018
                  currency:
                    type: string
                    pattern: ^[A-Z]{3}$
                  terms:
                    type: array
                    items:
                      oneOf:
                      - title: special_dividend
                        type: object
                        properties:
                          kind:
                            type: string
                            enum:
                            - special_dividend
                          amount:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          currency:
                            type: string
                            pattern: ^[A-Z]{3}$
                          per:
                            type: string
                            enum:
                            - old_share
                            - new_share
                          method:
                            type: string
                            enum:
                            - deliverable
                        required:
                        - kind
                        - amount
                        additionalProperties: false
                      - title: ordinary_dividend
                        type: object
                        properties:
                          kind:
                            type: string
                            enum:
                            - ordinary_dividend
                          amount:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          currency:
                            type: string
                            pattern: ^[A-Z]{3}$
                        required:
                        - kind
                        - amount
                        additionalProperties: false
                      - title: capital_return
                        type: object
                        properties:
                          kind:
                            type: string
                            enum:
                            - capital_return
                          amount:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          currency:
                            type: string
                            pattern: ^[A-Z]{3}$
                          per:
                            type: string
                            enum:
                            - old_share
                            - new_share
                          method:
                            type: string
                            enum:
                            - deliverable
                        required:
                        - kind
                        - amount
                        additionalProperties: false
                      - title: distribution_in_kind
                        type: object
                        properties:
                          kind:
                            type: string
                            enum:
                            - distribution_in_kind
                          shares:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          per_held:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          price:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          cash_in_lieu_price:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            description: 'OCC: the price of a whole share, which fixes
                              the cash in lieu.'
                          currency:
                            type: string
                            pattern: ^[A-Z]{3}$
                        required:
                        - kind
                        - shares
                        - per_held
                        - price
                        additionalProperties: false
                      - title: spin_off
                        type: object
                        properties:
                          kind:
                            type: string
                            enum:
                            - spin_off
                          shares:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          per_held:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          cash_in_lieu_price:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            description: 'OCC: the price of a whole share, which fixes
                              the cash in lieu.'
                          currency:
                            type: string
                            pattern: ^[A-Z]{3}$
                          isin:
                            type: string
                          name:
                            type: string
                          cash:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                        required:
                        - kind
                        - shares
                        - per_held
                        additionalProperties: false
                      - title: rights_issue
                        type: object
                        properties:
                          kind:
                            type: string
                            enum:
                            - rights_issue
                          new_shares:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          per_held:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          subscription_price:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          currency:
                            type: string
                            pattern: ^[A-Z]{3}$
                          dividend_disadvantage:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                        required:
                        - kind
                        - new_shares
                        - per_held
                        - subscription_price
                        additionalProperties: false
                      - title: bonus_issue
                        type: object
                        properties:
                          kind:
                            type: string
                            enum:
                            - bonus_issue
                          new_shares:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          per_held:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          cash_in_lieu_price:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            description: 'OCC: the price of a whole share, which fixes
                              the cash in lieu.'
                        required:
                        - kind
                        - new_shares
                        - per_held
                        additionalProperties: false
                      - title: split
                        type: object
                        properties:
                          kind:
                            type: string
                            enum:
                            - split
                          shares_before:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          shares_after:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          cash_in_lieu_price:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            description: 'OCC: the price of a whole share, which fixes
                              the cash in lieu.'
                        required:
                        - kind
                        - shares_before
                        - shares_after
                        additionalProperties: false
                      - title: consolidation
                        type: object
                        properties:
                          kind:
                            type: string
                            enum:
                            - consolidation
                          shares_before:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          shares_after:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          cash_in_lieu_price:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            description: 'OCC: the price of a whole share, which fixes
                              the cash in lieu.'
                        required:
                        - kind
                        - shares_before
                        - shares_after
                        additionalProperties: false
                      - title: share_exchange
                        type: object
                        properties:
                          kind:
                            type: string
                            enum:
                            - share_exchange
                          shares_before:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          shares_after:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          currency:
                            type: string
                            pattern: ^[A-Z]{3}$
                          valuation_date:
                            type: string
                            format: date
                          rate:
                            type: string
                            format: decimal
                            description: 0.025 is 2.5% a year.
                          dividends:
                            type: array
                            items:
                              type: object
                              properties:
                                ex_date:
                                  type: string
                                  format: date
                                amount:
                                  type: string
                                  format: decimal
                                  pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                                currency:
                                  type: string
                                  pattern: ^[A-Z]{3}$
                              required:
                              - ex_date
                              - amount
                              additionalProperties: false
                            maxItems: 60
                          cash_in_lieu_price:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            description: 'OCC: the price of a whole share, which fixes
                              the cash in lieu.'
                          cash:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          bidder_price:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          isin:
                            type: string
                          name:
                            type: string
                          method:
                            type: string
                            enum:
                            - ratio
                            - fair_value
                        required:
                        - kind
                        - shares_before
                        - shares_after
                        additionalProperties: false
                      - title: cash_offer
                        type: object
                        properties:
                          kind:
                            type: string
                            enum:
                            - cash_offer
                          price:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          currency:
                            type: string
                            pattern: ^[A-Z]{3}$
                          valuation_date:
                            type: string
                            format: date
                          rate:
                            type: string
                            format: decimal
                            description: 0.025 is 2.5% a year.
                          dividends:
                            type: array
                            items:
                              type: object
                              properties:
                                ex_date:
                                  type: string
                                  format: date
                                amount:
                                  type: string
                                  format: decimal
                                  pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                                currency:
                                  type: string
                                  pattern: ^[A-Z]{3}$
                              required:
                              - ex_date
                              - amount
                              additionalProperties: false
                            maxItems: 60
                        required:
                        - kind
                        - price
                        additionalProperties: false
                      - title: delisting
                        type: object
                        properties:
                          kind:
                            type: string
                            enum:
                            - delisting
                          currency:
                            type: string
                            pattern: ^[A-Z]{3}$
                          valuation_date:
                            type: string
                            format: date
                          rate:
                            type: string
                            format: decimal
                            description: 0.025 is 2.5% a year.
                          dividends:
                            type: array
                            items:
                              type: object
                              properties:
                                ex_date:
                                  type: string
                                  format: date
                                amount:
                                  type: string
                                  format: decimal
                                  pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                                currency:
                                  type: string
                                  pattern: ^[A-Z]{3}$
                              required:
                              - ex_date
                              - amount
                              additionalProperties: false
                            maxItems: 60
                          price:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                        required:
                        - kind
                        additionalProperties: false
                      - title: liquidation
                        type: object
                        properties:
                          kind:
                            type: string
                            enum:
                            - liquidation
                          price:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          currency:
                            type: string
                            pattern: ^[A-Z]{3}$
                          valuation_date:
                            type: string
                            format: date
                        required:
                        - kind
                        - price
                        additionalProperties: false
                      - title: name_change
                        type: object
                        properties:
                          kind:
                            type: string
                            enum:
                            - name_change
                        required:
                        - kind
                        additionalProperties: false
                      - title: given_ratio
                        type: object
                        properties:
                          kind:
                            type: string
                            enum:
                            - given_ratio
                          ratio:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                        required:
                        - kind
                        - ratio
                        additionalProperties: false
                    minItems: 1
                    maxItems: 20
                  contracts:
                    type: array
                    items:
                      type: object
                      properties:
                        code:
                          type: string
                        kind:
                          type: string
                          enum:
                          - option
                          - future
                          - dividend_future
                        series:
                          type: array
                          items:
                            type: object
                            properties:
                              id:
                                type: string
                              lot_size:
                                type: string
                                format: decimal
                                pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                              strike:
                                type: string
                                format: decimal
                                pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                              expiry:
                                type: string
                                format: date
                              type:
                                type: string
                                enum:
                                - C
                                - P
                              version:
                                type: integer
                                minimum: 0
                              lepo:
                                type: boolean
                              flex:
                                type: boolean
                              settlement_price:
                                type: string
                                format: decimal
                                pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                                nullable: true
                              open_interest:
                                type: integer
                                minimum: 0
                                nullable: true
                              volatility:
                                type: string
                                format: decimal
                                pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                                nullable: true
                            required:
                            - id
                            - lot_size
                            additionalProperties: false
                        standard_lot:
                          type: string
                          format: decimal
                          pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                        weight:
                          type: string
                          format: decimal
                          pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                        tick:
                          type: string
                          format: decimal
                          pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          description: Strikes or futures prices are rounded to a
                            multiple of it.
                        strike_decimals:
                          type: integer
                          minimum: 0
                        price_decimals:
                          type: integer
                          minimum: 0
                        exercise:
                          type: string
                          enum:
                          - american
                          - european
                      required:
                      - code
                      - kind
                      - series
                      additionalProperties: false
                  cum_price:
                    type: string
                    format: decimal
                    pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                    nullable: true
                  fx:
                    type: object
                    properties:
                      base:
                        type: string
                        pattern: ^[A-Z]{3}$
                      quote:
                        type: string
                        pattern: ^[A-Z]{3}$
                      rate:
                        type: string
                        format: decimal
                        pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                    required:
                    - base
                    - quote
                    - rate
                    additionalProperties: false
                  multiply_positions:
                    type: boolean
                  ex_price:
                    type: string
                    format: decimal
                    pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                    nullable: true
                    description: 'ASX''s rights style: the share''s VWAP on the ex
                      date.'
                  announcement_price:
                    type: string
                    format: decimal
                    pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                    nullable: true
                    description: 'NSE''s threshold: the close before the announcement.'
                required:
                - rulebook
                - currency
                - terms
                - contracts
                additionalProperties: false
              - type: array
                items:
                  type: object
                  properties:
                    rulebook:
                      type: string
                      enum:
                      - euronext-2015
                      - euronext-2023
                      - eurex-2015
                      - eurex-2025
                      - ice-2019
                      - occ-2010
                      - asx-2011
                      - nse-2018
                    currency:
                      type: string
                      pattern: ^[A-Z]{3}$
                    terms:
                      type: array
                      items:
                        oneOf:
                        - title: special_dividend
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                              - special_dividend
                            amount:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            currency:
                              type: string
                              pattern: ^[A-Z]{3}$
                            per:
                              type: string
                              enum:
                              - old_share
                              - new_share
                            method:
                              type: string
                              enum:
                              - deliverable
                          required:
                          - kind
                          - amount
                          additionalProperties: false
                        - title: ordinary_dividend
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                              - ordinary_dividend
                            amount:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            currency:
                              type: string
                              pattern: ^[A-Z]{3}$
                          required:
                          - kind
                          - amount
                          additionalProperties: false
                        - title: capital_return
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                              - capital_return
                            amount:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            currency:
                              type: string
                              pattern: ^[A-Z]{3}$
                            per:
                              type: string
                              enum:
                              - old_share
                              - new_share
                            method:
                              type: string
                              enum:
                              - deliverable
                          required:
                          - kind
                          - amount
                          additionalProperties: false
                        - title: distribution_in_kind
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                              - distribution_in_kind
                            shares:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            per_held:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            price:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            cash_in_lieu_price:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                              description: 'OCC: the price of a whole share, which
                                fixes the cash in lieu.'
                            currency:
                              type: string
                              pattern: ^[A-Z]{3}$
                          required:
                          - kind
                          - shares
                          - per_held
                          - price
                          additionalProperties: false
                        - title: spin_off
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                              - spin_off
                            shares:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            per_held:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            cash_in_lieu_price:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                              description: 'OCC: the price of a whole share, which
                                fixes the cash in lieu.'
                            currency:
                              type: string
                              pattern: ^[A-Z]{3}$
                            isin:
                              type: string
                            name:
                              type: string
                            cash:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          required:
                          - kind
                          - shares
                          - per_held
                          additionalProperties: false
                        - title: rights_issue
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                              - rights_issue
                            new_shares:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            per_held:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            subscription_price:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            currency:
                              type: string
                              pattern: ^[A-Z]{3}$
                            dividend_disadvantage:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          required:
                          - kind
                          - new_shares
                          - per_held
                          - subscription_price
                          additionalProperties: false
                        - title: bonus_issue
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                              - bonus_issue
                            new_shares:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            per_held:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            cash_in_lieu_price:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                              description: 'OCC: the price of a whole share, which
                                fixes the cash in lieu.'
                          required:
                          - kind
                          - new_shares
                          - per_held
                          additionalProperties: false
                        - title: split
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                              - split
                            shares_before:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            shares_after:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            cash_in_lieu_price:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                              description: 'OCC: the price of a whole share, which
                                fixes the cash in lieu.'
                          required:
                          - kind
                          - shares_before
                          - shares_after
                          additionalProperties: false
                        - title: consolidation
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                              - consolidation
                            shares_before:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            shares_after:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            cash_in_lieu_price:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                              description: 'OCC: the price of a whole share, which
                                fixes the cash in lieu.'
                          required:
                          - kind
                          - shares_before
                          - shares_after
                          additionalProperties: false
                        - title: share_exchange
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                              - share_exchange
                            shares_before:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            shares_after:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            currency:
                              type: string
                              pattern: ^[A-Z]{3}$
                            valuation_date:
                              type: string
                              format: date
                            rate:
                              type: string
                              format: decimal
                              description: 0.025 is 2.5% a year.
                            dividends:
                              type: array
                              items:
                                type: object
                                properties:
                                  ex_date:
                                    type: string
                                    format: date
                                  amount:
                                    type: string
                                    format: decimal
                                    pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                                  currency:
                                    type: string
                                    pattern: ^[A-Z]{3}$
                                required:
                                - ex_date
                                - amount
                                additionalProperties: false
                              maxItems: 60
                            cash_in_lieu_price:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                              description: 'OCC: the price of a whole share, which
                                fixes the cash in lieu.'
                            cash:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            bidder_price:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            isin:
                              type: string
                            name:
                              type: string
                            method:
                              type: string
                              enum:
                              - ratio
                              - fair_value
                          required:
                          - kind
                          - shares_before
                          - shares_after
                          additionalProperties: false
                        - title: cash_offer
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                              - cash_offer
                            price:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            currency:
                              type: string
                              pattern: ^[A-Z]{3}$
                            valuation_date:
                              type: string
                              format: date
                            rate:
                              type: string
                              format: decimal
                              description: 0.025 is 2.5% a year.
                            dividends:
                              type: array
                              items:
                                type: object
                                properties:
                                  ex_date:
                                    type: string
                                    format: date
                                  amount:
                                    type: string
                                    format: decimal
                                    pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                                  currency:
                                    type: string
                                    pattern: ^[A-Z]{3}$
                                required:
                                - ex_date
                                - amount
                                additionalProperties: false
                              maxItems: 60
                          required:
                          - kind
                          - price
                          additionalProperties: false
                        - title: delisting
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                              - delisting
                            currency:
                              type: string
                              pattern: ^[A-Z]{3}$
                            valuation_date:
                              type: string
                              format: date
                            rate:
                              type: string
                              format: decimal
                              description: 0.025 is 2.5% a year.
                            dividends:
                              type: array
                              items:
                                type: object
                                properties:
                                  ex_date:
                                    type: string
                                    format: date
                                  amount:
                                    type: string
                                    format: decimal
                                    pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                                  currency:
                                    type: string
                                    pattern: ^[A-Z]{3}$
                                required:
                                - ex_date
                                - amount
                                additionalProperties: false
                              maxItems: 60
                            price:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          required:
                          - kind
                          additionalProperties: false
                        - title: liquidation
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                              - liquidation
                            price:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            currency:
                              type: string
                              pattern: ^[A-Z]{3}$
                            valuation_date:
                              type: string
                              format: date
                          required:
                          - kind
                          - price
                          additionalProperties: false
                        - title: name_change
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                              - name_change
                          required:
                          - kind
                          additionalProperties: false
                        - title: given_ratio
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                              - given_ratio
                            ratio:
                              type: string
                              format: decimal
                              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          required:
                          - kind
                          - ratio
                          additionalProperties: false
                      minItems: 1
                      maxItems: 20
                    contracts:
                      type: array
                      items:
                        type: object
                        properties:
                          code:
                            type: string
                          kind:
                            type: string
                            enum:
                            - option
                            - future
                            - dividend_future
                          series:
                            type: array
                            items:
                              type: object
                              properties:
                                id:
                                  type: string
                                lot_size:
                                  type: string
                                  format: decimal
                                  pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                                strike:
                                  type: string
                                  format: decimal
                                  pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                                expiry:
                                  type: string
                                  format: date
                                type:
                                  type: string
                                  enum:
                                  - C
                                  - P
                                version:
                                  type: integer
                                  minimum: 0
                                lepo:
                                  type: boolean
                                flex:
                                  type: boolean
                                settlement_price:
                                  type: string
                                  format: decimal
                                  pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                                  nullable: true
                                open_interest:
                                  type: integer
                                  minimum: 0
                                  nullable: true
                                volatility:
                                  type: string
                                  format: decimal
                                  pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                                  nullable: true
                              required:
                              - id
                              - lot_size
                              additionalProperties: false
                          standard_lot:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          weight:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                          tick:
                            type: string
                            format: decimal
                            pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                            description: Strikes or futures prices are rounded to
                              a multiple of it.
                          strike_decimals:
                            type: integer
                            minimum: 0
                          price_decimals:
                            type: integer
                            minimum: 0
                          exercise:
                            type: string
                            enum:
                            - american
                            - european
                        required:
                        - code
                        - kind
                        - series
                        additionalProperties: false
                    cum_price:
                      type: string
                      format: decimal
                      pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                      nullable: true
                    fx:
                      type: object
                      properties:
                        base:
                          type: string
                          pattern: ^[A-Z]{3}$
                        quote:
                          type: string
                          pattern: ^[A-Z]{3}$
                        rate:
                          type: string
                          format: decimal
                          pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                      required:
                      - base
                      - quote
                      - rate
                      additionalProperties: false
                    multiply_positions:
                      type: boolean
                    ex_price:
                      type: string
                      format: decimal
                      pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                      nullable: true
                      description: 'ASX''s rights style: the share''s VWAP on the
                        ex date.'
                    announcement_price:
                      type: string
                      format: decimal
                      pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                      nullable: true
                      description: 'NSE''s threshold: the close before the announcement.'
                  required:
                  - rulebook
                  - currency
                  - terms
                  - contracts
                  additionalProperties: false
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                oneOf:
                - type: object
                  properties:
                    rulebook:
                      type: string
                    currency:
                      type: string
                      pattern: ^[A-Z]{3}$
                    method:
                      type: string
                      enum:
                      - ratio
                      - basket
                      - fair_value
                      - intrinsic_value
                      - none
                      - lot_first
                      - rights_style
                      - divisor
                      - subtraction
                      - deliverable
                      - early_expiry
                    ratio:
                      type: string
                      format: decimal
                    working:
                      type: object
                      properties:
                        s1:
                          type: string
                          nullable: true
                        s2:
                          type: string
                          nullable: true
                        s3:
                          type: string
                          nullable: true
                        right:
                          type: string
                          nullable: true
                        share_factor:
                          type: string
                          nullable: true
                        unrounded_ratio:
                          type: string
                          nullable: true
                        exact_ratio:
                          type: string
                          nullable: true
                        divisor:
                          type: string
                          format: decimal
                        deduction:
                          type: string
                          format: decimal
                        theoretical_lot:
                          type: string
                          format: decimal
                      required:
                      - s1
                      - s2
                      - s3
                      - right
                      - share_factor
                      - unrounded_ratio
                      - exact_ratio
                      additionalProperties: true
                    contracts:
                      type: array
                      items:
                        type: object
                        properties:
                          code:
                            type: string
                          adjusted:
                            type: boolean
                          reason:
                            type: string
                            nullable: true
                          outcome:
                            type: string
                            nullable: true
                          deliverable:
                            type: array
                            items:
                              type: object
                              properties:
                                kind:
                                  type: string
                                isin:
                                  type: string
                                  nullable: true
                                name:
                                  type: string
                                  nullable: true
                                weight:
                                  type: string
                                  format: decimal
                              required:
                              - kind
                              - isin
                              - name
                              - weight
                              additionalProperties: true
                          series:
                            type: array
                            items:
                              type: object
                              properties:
                                id:
                                  type: string
                                version:
                                  type: integer
                                  minimum: 0
                                old_version:
                                  type: integer
                                  minimum: 0
                                lot_size:
                                  type: string
                                  format: decimal
                                old_lot_size:
                                  type: string
                                  format: decimal
                                position_factor:
                                  type: integer
                                  minimum: 0
                                strike:
                                  type: string
                                  format: decimal
                                  nullable: true
                                old_strike:
                                  type: string
                                  format: decimal
                                  nullable: true
                                settlement_price:
                                  type: string
                                  format: decimal
                                  nullable: true
                                reference_price:
                                  type: string
                                  format: decimal
                                  nullable: true
                                equalisation:
                                  type: string
                                  format: decimal
                                  nullable: true
                                volatility:
                                  type: string
                                  format: decimal
                                  nullable: true
                                fair_value:
                                  type: string
                                  format: decimal
                                  nullable: true
                                close_out:
                                  type: string
                                  format: decimal
                                  nullable: true
                                expiry:
                                  type: string
                                  format: date
                                  nullable: true
                                type:
                                  type: string
                                  nullable: true
                                theoretical_lot:
                                  type: string
                                  format: decimal
                                delivers:
                                  type: object
                                  properties:
                                    shares:
                                      type: string
                                      format: decimal
                                    other_shares:
                                      type: string
                                      format: decimal
                                    fraction:
                                      type: string
                                      format: decimal
                                    cash:
                                      type: string
                                      format: decimal
                                    weight:
                                      type: string
                                      format: decimal
                                    other_fraction:
                                      type: string
                                      format: decimal
                                  required:
                                  - shares
                                  - other_shares
                                  - fraction
                                  - cash
                                  - weight
                                  additionalProperties: true
                              required:
                              - id
                              - version
                              - old_version
                              - lot_size
                              - old_lot_size
                              - position_factor
                              - strike
                              - old_strike
                              - settlement_price
                              - reference_price
                              - equalisation
                              - volatility
                              - fair_value
                              - close_out
                              - expiry
                              - type
                              additionalProperties: true
                          kind:
                            type: string
                          changes_symbol:
                            type: boolean
                            nullable: true
                        required:
                        - code
                        - adjusted
                        - reason
                        - outcome
                        - deliverable
                        - series
                        additionalProperties: true
                    warnings:
                      type: array
                      items:
                        type: object
                        properties:
                          code:
                            type: string
                          message:
                            type: string
                          series:
                            type: array
                            items:
                              type: string
                        required:
                        - code
                        - message
                        additionalProperties: true
                    divisor:
                      type: string
                      format: decimal
                    assumed:
                      type: array
                      items:
                        type: object
                        properties:
                          setting:
                            type: string
                          rule:
                            type: string
                        required:
                        - setting
                        - rule
                        additionalProperties: true
                  required:
                  - rulebook
                  - currency
                  - method
                  - ratio
                  - working
                  - contracts
                  - warnings
                  additionalProperties: true
                - type: array
                  items:
                    type: object
                    properties:
                      rulebook:
                        type: string
                      currency:
                        type: string
                        pattern: ^[A-Z]{3}$
                      method:
                        type: string
                        enum:
                        - ratio
                        - basket
                        - fair_value
                        - intrinsic_value
                        - none
                        - lot_first
                        - rights_style
                        - divisor
                        - subtraction
                        - deliverable
                        - early_expiry
                      ratio:
                        type: string
                        format: decimal
                      working:
                        type: object
                        properties:
                          s1:
                            type: string
                            nullable: true
                          s2:
                            type: string
                            nullable: true
                          s3:
                            type: string
                            nullable: true
                          right:
                            type: string
                            nullable: true
                          share_factor:
                            type: string
                            nullable: true
                          unrounded_ratio:
                            type: string
                            nullable: true
                          exact_ratio:
                            type: string
                            nullable: true
                          divisor:
                            type: string
                            format: decimal
                          deduction:
                            type: string
                            format: decimal
                          theoretical_lot:
                            type: string
                            format: decimal
                        required:
                        - s1
                        - s2
                        - s3
                        - right
                        - share_factor
                        - unrounded_ratio
                        - exact_ratio
                        additionalProperties: true
                      contracts:
                        type: array
                        items:
                          type: object
                          properties:
                            code:
                              type: string
                            adjusted:
                              type: boolean
                            reason:
                              type: string
                              nullable: true
                            outcome:
                              type: string
                              nullable: true
                            deliverable:
                              type: array
                              items:
                                type: object
                                properties:
                                  kind:
                                    type: string
                                  isin:
                                    type: string
                                    nullable: true
                                  name:
                                    type: string
                                    nullable: true
                                  weight:
                                    type: string
                                    format: decimal
                                required:
                                - kind
                                - isin
                                - name
                                - weight
                                additionalProperties: true
                            series:
                              type: array
                              items:
                                type: object
                                properties:
                                  id:
                                    type: string
                                  version:
                                    type: integer
                                    minimum: 0
                                  old_version:
                                    type: integer
                                    minimum: 0
                                  lot_size:
                                    type: string
                                    format: decimal
                                  old_lot_size:
                                    type: string
                                    format: decimal
                                  position_factor:
                                    type: integer
                                    minimum: 0
                                  strike:
                                    type: string
                                    format: decimal
                                    nullable: true
                                  old_strike:
                                    type: string
                                    format: decimal
                                    nullable: true
                                  settlement_price:
                                    type: string
                                    format: decimal
                                    nullable: true
                                  reference_price:
                                    type: string
                                    format: decimal
                                    nullable: true
                                  equalisation:
                                    type: string
                                    format: decimal
                                    nullable: true
                                  volatility:
                                    type: string
                                    format: decimal
                                    nullable: true
                                  fair_value:
                                    type: string
                                    format: decimal
                                    nullable: true
                                  close_out:
                                    type: string
                                    format: decimal
                                    nullable: true
                                  expiry:
                                    type: string
                                    format: date
                                    nullable: true
                                  type:
                                    type: string
                                    nullable: true
                                  theoretical_lot:
                                    type: string
                                    format: decimal
                                  delivers:
                                    type: object
                                    properties:
                                      shares:
                                        type: string
                                        format: decimal
                                      other_shares:
                                        type: string
                                        format: decimal
                                      fraction:
                                        type: string
                                        format: decimal
                                      cash:
                                        type: string
                                        format: decimal
                                      weight:
                                        type: string
                                        format: decimal
                                      other_fraction:
                                        type: string
                                        format: decimal
                                    required:
                                    - shares
                                    - other_shares
                                    - fraction
                                    - cash
                                    - weight
                                    additionalProperties: true
                                required:
                                - id
                                - version
                                - old_version
                                - lot_size
                                - old_lot_size
                                - position_factor
                                - strike
                                - old_strike
                                - settlement_price
                                - reference_price
                                - equalisation
                                - volatility
                                - fair_value
                                - close_out
                                - expiry
                                - type
                                additionalProperties: true
                            kind:
                              type: string
                            changes_symbol:
                              type: boolean
                              nullable: true
                          required:
                          - code
                          - adjusted
                          - reason
                          - outcome
                          - deliverable
                          - series
                          additionalProperties: true
                      warnings:
                        type: array
                        items:
                          type: object
                          properties:
                            code:
                              type: string
                            message:
                              type: string
                            series:
                              type: array
                              items:
                                type: string
                          required:
                          - code
                          - message
                          additionalProperties: true
                      divisor:
                        type: string
                        format: decimal
                      assumed:
                        type: array
                        items:
                          type: object
                          properties:
                            setting:
                              type: string
                            rule:
                              type: string
                          required:
                          - setting
                          - rule
                          additionalProperties: true
                    required:
                    - rulebook
                    - currency
                    - method
                    - ratio
                    - working
                    - contracts
                    - warnings
                    additionalProperties: true
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/cash-entries/:
    get:
      operationId: cash_entries_list
      description: Each entry comes exactly once, so their sum is always the right
        cash.
      summary: Your firm's cash entries since a cursor, oldest first
      parameters:
      - in: query
        name: account
        schema:
          enum:
          - house
          - client
          - market_maker
          type: string
          x-spec-enum-id: b6d249d66d3a0954
          minLength: 1
        description: |-
          * `house` - house
          * `client` - client
          * `market_maker` - market_maker
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: event
        schema:
          type: integer
          maximum: 9007199254740992
          minimum: 1
          format: int64
      - in: query
        name: kind
        schema:
          enum:
          - equalisation
          - variation_margin
          - close_out
          type: string
          x-spec-enum-id: 412a44abc07c9885
          minLength: 1
        description: |-
          * `equalisation` - equalisation
          * `variation_margin` - variation_margin
          * `close_out` - close_out
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: market
        schema:
          type: string
          minLength: 1
          maxLength: 12
        description: A market's code.
      - in: query
        name: notice
        schema:
          type: integer
          maximum: 9007199254740992
          minimum: 1
          format: int64
      - in: query
        name: value_date
        schema:
          type: string
          format: date
      - in: query
        name: value_from
        schema:
          type: string
          format: date
      - in: query
        name: value_to
        schema:
          type: string
          format: date
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CashEntries'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/changes/:
    get:
      operationId: changes_list
      description: Each notice comes exactly once. Without a cursor, the feed starts
        at the beginning.
      summary: Everything published since a cursor, oldest first
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Changes'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/companies/:
    get:
      operationId: companies_list
      summary: Companies
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: q
        schema:
          type: string
          minLength: 1
          maxLength: 200
        description: Part of a present or former name or ISIN.
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CompanyPage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/companies/{id}/:
    get:
      operationId: companies_read
      summary: A company
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Company'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/contracts/:
    get:
      operationId: contracts_list
      summary: Contracts
      parameters:
      - in: query
        name: code
        schema:
          type: string
          minLength: 1
          maxLength: 12
      - in: query
        name: company
        schema:
          type: integer
          maximum: 9007199254740992
          minimum: 1
          format: int64
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: market
        schema:
          type: string
          minLength: 1
          maxLength: 12
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ContractPage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/contracts/{id}/:
    get:
      operationId: contracts_read
      summary: A contract
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/contracts/{id}/deliverable/:
    get:
      operationId: contracts_deliverable
      summary: What a contract delivers on a day
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          format: date
        description: The day whose terms are wanted. Today if it is left out.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Deliverable'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/day-file/:
    get:
      operationId: day_file
      summary: One CSV of your firm's cash entries and all changed series, as published
        on a day
      parameters:
      - in: query
        name: day
        schema:
          type: string
          format: date
        description: The day of publication. Today if it is left out.
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/confirmations/:
    post:
      operationId: desk_confirmations_create
      description: A confirmed change no longer bars its author from approving. Repeating
        this changes nothing.
      summary: Confirm changes that others have made
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ConfirmationRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Confirmation'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/events/:
    get:
      operationId: desk_events_list
      summary: All events, newest first
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: ex_from
        schema:
          type: string
          format: date
      - in: query
        name: ex_to
        schema:
          type: string
          format: date
      - in: query
        name: isin
        schema:
          type: string
          minLength: 1
          maxLength: 12
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeskEventPage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
    post:
      operationId: desk_events_create
      description: Sending the same event again gives 200 and the event as it now
        is, never a second one.
      summary: Enter an event
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any text of your own for this event.
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewEventRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeskEvent'
          description: ''
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeskEvent'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/events/{id}/:
    get:
      operationId: desk_events_read
      summary: An event, with what each market waits for
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeskEvent'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
    patch:
      operationId: desk_events_amend
      summary: Amend an event. The notices that this calls for are drafted
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you read. If it is stale, the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedEventChangeRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeskEvent'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/events/{id}/attachment/:
    get:
      operationId: desk_events_attachment_read
      summary: Download an event's attachment
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
    post:
      operationId: desk_events_attach
      summary: Attach a file to an event, in place of any other
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/AttachmentUploadRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeskEvent'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
    delete:
      operationId: desk_events_detach
      summary: Take the attachment off an event
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeskEvent'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/events/{id}/markets/{market}/:
    patch:
      operationId: desk_events_amend_market
      summary: Amend what holds for one market
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you read. If it is stale, the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: path
        name: market
        schema:
          type: string
          pattern: ^[A-Za-z0-9._-]+$
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedMarketChangeRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeskEvent'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/events/{id}/markets/{market}/accept-close/:
    post:
      operationId: desk_events_accept_close
      summary: Record that a flagged close on the ex date is a real move
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: path
        name: market
        schema:
          type: string
          pattern: ^[A-Za-z0-9._-]+$
        required: true
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeskEvent'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/events/{id}/markets/{market}/correct/:
    post:
      operationId: desk_events_correct
      summary: Submit a correction, from the inputs as they now are
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: path
        name: market
        schema:
          type: string
          pattern: ^[A-Za-z0-9._-]+$
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeskEvent'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/events/{id}/markets/{market}/volatilities/:
    get:
      operationId: desk_volatilities_read
      summary: Each option series' volatility, as last derived or overridden
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: path
        name: market
        schema:
          type: string
          pattern: ^[A-Za-z0-9._-]+$
        required: true
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/VolatilityList'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
    post:
      operationId: desk_volatilities_override
      summary: Override the volatility of some series
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: path
        name: market
        schema:
          type: string
          pattern: ^[A-Za-z0-9._-]+$
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OverrideRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/VolatilityList'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/events/{id}/move/:
    post:
      operationId: desk_events_move
      description: Once they are approved, a new event with the same terms takes its
        place on the new day.
      summary: Move an applied event's ex date, and submit the notices
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MoveRequestRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeskEvent'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/events/{id}/unconditional/:
    post:
      operationId: desk_events_unconditional
      summary: Give a conditional offer its ex date, and submit its notices
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DeclarationRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeskEvent'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/events/{id}/withdraw/:
    post:
      operationId: desk_events_withdraw
      summary: Withdraw an event, and submit its cancellations
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeskEvent'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/import-tasks/{id}/:
    get:
      operationId: desk_import_task
      summary: How far your import in the background is, or how it ended
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BackgroundImport'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/imports/{kind}/:
    post:
      operationId: desk_import
      summary: 'Import rows or a file: all or nothing, and safe to repeat'
      parameters:
      - in: path
        name: kind
        schema:
          type: string
          enum:
          - closes
          - companies
          - dividends
          - holidays
          - positions
          - rates
          - series
          - settlements
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ImportRowsRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ImportFileRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Imported'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/imports/{kind}/background/:
    post:
      operationId: desk_import_in_background
      summary: Have a worker import a file, without waiting for it
      parameters:
      - in: path
        name: kind
        schema:
          type: string
          enum:
          - closes
          - companies
          - dividends
          - holidays
          - positions
          - rates
          - series
          - settlements
        required: true
      tags:
      - desk
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ImportFileRequest'
        required: true
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BackgroundImport'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/inbox/:
    get:
      operationId: desk_inbox_list
      summary: The inbox, newest first
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: isin
        schema:
          type: string
          minLength: 1
          maxLength: 12
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: show
        schema:
          enum:
          - waiting
          - aside
          - all
          type: string
          x-spec-enum-id: ba67b8be764a8438
          default: all
          minLength: 1
        description: |-
          * `waiting` - waiting
          * `aside` - aside
          * `all` - all
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InboxEntryPage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
    post:
      operationId: desk_inbox_receive
      description: The same bytes again give 200, and change nothing. A document that
        cannot be read is kept too.
      summary: Bring in an announcement
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewAnnouncementRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/NewAnnouncementRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Arrival'
          description: ''
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Arrival'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/inbox/{id}/:
    get:
      operationId: desk_inbox_read
      summary: An item, with the event that it proposes
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InboxEntryDetail'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/inbox/{id}/accept/:
    post:
      operationId: desk_inbox_accept
      description: While the proposal has questions, give `terms` and `ex_date` yourself.
      summary: Enter or change the event as proposed
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AcceptanceRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InboxEntryDetail'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/inbox/{id}/assign/:
    post:
      operationId: desk_inbox_assign
      summary: Say which company an item is about
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AssignmentRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InboxEntryDetail'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/inbox/{id}/dismiss/:
    post:
      operationId: desk_inbox_dismiss
      summary: Dismiss an item, with a reason
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DismissalRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InboxEntryDetail'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/inbox/{id}/original/:
    get:
      operationId: desk_inbox_original
      summary: Download the document as it came
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/inbox/{id}/restore/:
    post:
      operationId: desk_inbox_restore
      summary: Bring back a dismissed item
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InboxEntryDetail'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/instructions/:
    get:
      operationId: desk_instructions_list
      summary: Instructions, oldest first
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: market
        schema:
          type: string
          minLength: 1
          maxLength: 12
      - in: query
        name: pending
        schema:
          type: boolean
        description: True for those that are not acknowledged yet.
      - in: query
        name: system
        schema:
          enum:
          - trading
          - clearing
          type: string
          x-spec-enum-id: 08c04472b4c386a8
          minLength: 1
        description: |-
          * `trading` - trading
          * `clearing` - clearing
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InstructionPage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/instructions/{id}/acknowledge/:
    post:
      operationId: desk_instructions_acknowledge
      summary: Acknowledge an instruction, or its revocation
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AcknowledgementRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Instruction'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/mappings/:
    get:
      operationId: desk_mappings_list
      summary: The mappings saved for layouts
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SavedMappingPage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/notices/:
    get:
      operationId: desk_notices_list
      summary: Notices in every state, newest first
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: event
        schema:
          type: integer
          maximum: 9007199254740992
          minimum: 1
          format: int64
      - in: query
        name: kind
        schema:
          enum:
          - first
          - update
          - final
          - correction
          - cancellation
          - no_adjustment
          type: string
          x-spec-enum-id: 0fcce9fd4280c344
          minLength: 1
        description: |-
          * `first` - first
          * `update` - update
          * `final` - final
          * `correction` - correction
          * `cancellation` - cancellation
          * `no_adjustment` - no_adjustment
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: state
        schema:
          enum:
          - draft
          - submitted
          - approved
          - published
          - superseded
          - void
          type: string
          x-spec-enum-id: 200365b7b4afcece
          minLength: 1
        description: |-
          * `draft` - draft
          * `submitted` - submitted
          * `approved` - approved
          * `published` - published
          * `superseded` - superseded
          * `void` - void
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeskNoticePage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/notices/{id}/:
    get:
      operationId: desk_notices_read
      summary: A notice, with what an approver must see
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Review'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/notices/{id}/approve/:
    post:
      operationId: desk_notices_approve
      summary: Approve the revision that was reviewed
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ApprovalRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Review'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/notices/{id}/reject/:
    post:
      operationId: desk_notices_reject
      summary: Reject the revision that was reviewed
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RejectionRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Review'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/notices/{id}/submit/:
    post:
      operationId: desk_notices_submit
      summary: Submit a draft
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Review'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/restatements/:
    get:
      operationId: desk_restatements_list
      summary: Restatements, newest first
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: event
        schema:
          type: integer
          maximum: 9007199254740992
          minimum: 1
          format: int64
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: state
        schema:
          enum:
          - submitted
          - approved
          - rejected
          - void
          type: string
          x-spec-enum-id: cf27b5590d556ba0
          minLength: 1
        description: |-
          Those that are `void` are listed only if asked for.

          * `submitted` - submitted
          * `approved` - approved
          * `rejected` - rejected
          * `void` - void
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RestatementPage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/restatements/{id}/:
    get:
      operationId: desk_restatements_read
      summary: A restatement, with what an approver must see
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Restatement'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/restatements/{id}/approve/:
    post:
      operationId: desk_restatements_approve
      summary: Approve the revision that was reviewed
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ApprovalRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Restatement'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/restatements/{id}/reject/:
    post:
      operationId: desk_restatements_reject
      summary: Reject the revision that was reviewed
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RejectionRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Restatement'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/source-files/:
    get:
      operationId: desk_source_files_list
      summary: Fetched files, newest first
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: source_id
        schema:
          type: integer
          maximum: 9007199254740992
          minimum: 1
          format: int64
      - in: query
        name: state
        schema:
          enum:
          - fetched
          - imported
          - waiting
          - repeat
          - replaced
          - dismissed
          type: string
          x-spec-enum-id: ea93f04fd0a640cf
          minLength: 1
        description: |-
          * `fetched` - fetched
          * `imported` - imported
          * `waiting` - waiting
          * `repeat` - repeat
          * `replaced` - replaced
          * `dismissed` - dismissed
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FetchedFilePage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/source-files/{id}/dismiss/:
    post:
      operationId: desk_source_files_dismiss
      summary: Dismiss a file that waits
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - desk
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FileDismissalRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FetchedFile'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/desk/sources/:
    get:
      operationId: desk_sources_list
      summary: Sources, and how each stands
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      tags:
      - desk
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SourcePage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/events/:
    get:
      operationId: events_list
      summary: Published events that have a notice fitting the filters, newest first
      parameters:
      - in: query
        name: action
        schema:
          enum:
          - special_dividend
          - ordinary_dividend
          - capital_return
          - distribution_in_kind
          - spin_off
          - rights_issue
          - bonus_issue
          - split
          - consolidation
          - share_exchange
          - cash_offer
          - delisting
          - liquidation
          - name_change
          - given_ratio
          type: string
          x-spec-enum-id: 5bca05c49e89d802
          minLength: 1
        description: |-
          * `special_dividend` - special_dividend
          * `ordinary_dividend` - ordinary_dividend
          * `capital_return` - capital_return
          * `distribution_in_kind` - distribution_in_kind
          * `spin_off` - spin_off
          * `rights_issue` - rights_issue
          * `bonus_issue` - bonus_issue
          * `split` - split
          * `consolidation` - consolidation
          * `share_exchange` - share_exchange
          * `cash_offer` - cash_offer
          * `delisting` - delisting
          * `liquidation` - liquidation
          * `name_change` - name_change
          * `given_ratio` - given_ratio
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: ex_from
        schema:
          type: string
          format: date
      - in: query
        name: ex_to
        schema:
          type: string
          format: date
      - in: query
        name: issued_from
        schema:
          type: string
          format: date
      - in: query
        name: issued_to
        schema:
          type: string
          format: date
      - in: query
        name: kind
        schema:
          enum:
          - first
          - update
          - final
          - correction
          - cancellation
          - no_adjustment
          type: string
          x-spec-enum-id: 0fcce9fd4280c344
          minLength: 1
        description: |-
          * `first` - first
          * `update` - update
          * `final` - final
          * `correction` - correction
          * `cancellation` - cancellation
          * `no_adjustment` - no_adjustment
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: market
        schema:
          type: string
          minLength: 1
          maxLength: 12
        description: A market's code.
      - in: query
        name: q
        schema:
          type: string
          minLength: 1
          maxLength: 200
        description: Company, ISIN, contract code or number, whatever the case or
          accents.
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EventPage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/events/{id}/:
    get:
      operationId: events_read
      summary: A published event
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Event'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/markets/:
    get:
      operationId: markets_list
      summary: Markets
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MarketPage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/notices/:
    get:
      operationId: notices_list
      summary: Notices, newest first
      parameters:
      - in: query
        name: action
        schema:
          enum:
          - special_dividend
          - ordinary_dividend
          - capital_return
          - distribution_in_kind
          - spin_off
          - rights_issue
          - bonus_issue
          - split
          - consolidation
          - share_exchange
          - cash_offer
          - delisting
          - liquidation
          - name_change
          - given_ratio
          type: string
          x-spec-enum-id: 5bca05c49e89d802
          minLength: 1
        description: |-
          * `special_dividend` - special_dividend
          * `ordinary_dividend` - ordinary_dividend
          * `capital_return` - capital_return
          * `distribution_in_kind` - distribution_in_kind
          * `spin_off` - spin_off
          * `rights_issue` - rights_issue
          * `bonus_issue` - bonus_issue
          * `split` - split
          * `consolidation` - consolidation
          * `share_exchange` - share_exchange
          * `cash_offer` - cash_offer
          * `delisting` - delisting
          * `liquidation` - liquidation
          * `name_change` - name_change
          * `given_ratio` - given_ratio
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: ex_from
        schema:
          type: string
          format: date
      - in: query
        name: ex_to
        schema:
          type: string
          format: date
      - in: query
        name: issued_from
        schema:
          type: string
          format: date
      - in: query
        name: issued_to
        schema:
          type: string
          format: date
      - in: query
        name: kind
        schema:
          enum:
          - first
          - update
          - final
          - correction
          - cancellation
          - no_adjustment
          type: string
          x-spec-enum-id: 0fcce9fd4280c344
          minLength: 1
        description: |-
          * `first` - first
          * `update` - update
          * `final` - final
          * `correction` - correction
          * `cancellation` - cancellation
          * `no_adjustment` - no_adjustment
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: market
        schema:
          type: string
          minLength: 1
          maxLength: 12
        description: A market's code.
      - in: query
        name: q
        schema:
          type: string
          minLength: 1
          maxLength: 200
        description: Company, ISIN, contract code or number, whatever the case or
          accents.
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NoticePage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/notices/{id}/:
    get:
      operationId: notices_read
      summary: A notice
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Notice'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/notices/{id}/acknowledge/:
    post:
      operationId: notices_acknowledge
      description: Repeating it changes nothing.
      summary: Tell the desk that your firm has read a notice
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Acknowledgement'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/notices/{id}/csv/:
    get:
      operationId: notices_csv
      summary: A notice's list of series. Its ETag is its SHA-256
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/notices/{id}/pdf/:
    get:
      operationId: notices_pdf
      summary: A notice's PDF. Its ETag is its SHA-256
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/notices/{id}/statement/:
    get:
      operationId: statements_read
      summary: Your firm's statement on the notice with this id
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: version
        schema:
          type: integer
          maximum: 1000000
          minimum: 1
        description: The statement exactly as this version was issued.
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Statement'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/notices/{id}/statement/csv/:
    get:
      operationId: statements_csv
      summary: That statement as a CSV
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: version
        schema:
          type: integer
          maximum: 1000000
          minimum: 1
        description: The statement exactly as this version was issued.
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/notices/{id}/statement/pdf/:
    get:
      operationId: statements_pdf
      summary: That statement as a PDF
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: version
        schema:
          type: integer
          maximum: 1000000
          minimum: 1
        description: The statement exactly as this version was issued.
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/positions/:
    get:
      operationId: positions_list
      summary: Your firm's open positions
      parameters:
      - in: query
        name: account
        schema:
          enum:
          - house
          - client
          - market_maker
          type: string
          x-spec-enum-id: b6d249d66d3a0954
          minLength: 1
        description: |-
          * `house` - house
          * `client` - client
          * `market_maker` - market_maker
      - in: query
        name: company
        schema:
          type: integer
          maximum: 9007199254740992
          minimum: 1
          format: int64
      - in: query
        name: contract
        schema:
          type: string
          minLength: 1
          maxLength: 12
        description: Its code.
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: market
        schema:
          type: string
          minLength: 1
          maxLength: 12
        description: A market's code.
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FirmPositionPage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/series/:
    get:
      operationId: series_list
      summary: The series alive on a day, with that day's terms
      parameters:
      - in: query
        name: adjusted_on
        schema:
          type: string
          format: date
        description: Only series whose terms come from an event with this ex date.
      - in: query
        name: as_of
        schema:
          type: string
          format: date
        description: The day whose terms are wanted. Today if it is left out.
      - in: query
        name: company
        schema:
          type: integer
          maximum: 9007199254740992
          minimum: 1
          format: int64
      - in: query
        name: contract
        schema:
          type: string
          minLength: 1
          maxLength: 12
        description: Its code.
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: expiry
        schema:
          type: string
          format: date
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: listed_since
        schema:
          type: string
          format: date-time
        description: Only series that were entered at or after this moment. Without
          `as_of`, those that start to trade on a later day are among them.
      - in: query
        name: market
        schema:
          type: string
          minLength: 1
          maxLength: 12
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SeriesPage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/series/{id}/:
    get:
      operationId: series_read
      summary: A series with the terms of a day
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          format: date
        description: The day whose terms are wanted. Today if it is left out.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Series'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/statements/:
    get:
      operationId: statements_list
      description: One for each notice with figures on a company and market in which
        the firm has had positions.
      summary: Your firm's statements, newest first
      parameters:
      - in: query
        name: action
        schema:
          enum:
          - special_dividend
          - ordinary_dividend
          - capital_return
          - distribution_in_kind
          - spin_off
          - rights_issue
          - bonus_issue
          - split
          - consolidation
          - share_exchange
          - cash_offer
          - delisting
          - liquidation
          - name_change
          - given_ratio
          type: string
          x-spec-enum-id: 5bca05c49e89d802
          minLength: 1
        description: |-
          * `special_dividend` - special_dividend
          * `ordinary_dividend` - ordinary_dividend
          * `capital_return` - capital_return
          * `distribution_in_kind` - distribution_in_kind
          * `spin_off` - spin_off
          * `rights_issue` - rights_issue
          * `bonus_issue` - bonus_issue
          * `split` - split
          * `consolidation` - consolidation
          * `share_exchange` - share_exchange
          * `cash_offer` - cash_offer
          * `delisting` - delisting
          * `liquidation` - liquidation
          * `name_change` - name_change
          * `given_ratio` - given_ratio
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: ex_from
        schema:
          type: string
          format: date
      - in: query
        name: ex_to
        schema:
          type: string
          format: date
      - in: query
        name: issued_from
        schema:
          type: string
          format: date
      - in: query
        name: issued_to
        schema:
          type: string
          format: date
      - in: query
        name: kind
        schema:
          enum:
          - first
          - update
          - final
          - correction
          - cancellation
          - no_adjustment
          type: string
          x-spec-enum-id: 0fcce9fd4280c344
          minLength: 1
        description: |-
          * `first` - first
          * `update` - update
          * `final` - final
          * `correction` - correction
          * `cancellation` - cancellation
          * `no_adjustment` - no_adjustment
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: market
        schema:
          type: string
          minLength: 1
          maxLength: 12
        description: A market's code.
      - in: query
        name: q
        schema:
          type: string
          minLength: 1
          maxLength: 200
        description: Company, ISIN, contract code or number, whatever the case or
          accents.
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StatementLinkPage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
  /api/v1/webhook-deliveries/:
    get:
      operationId: webhook_deliveries_list
      summary: Calls to your webhooks, newest first
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 40
        description: From the previous page.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      tags:
      - members
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookDeliveryPage'
          description: ''
        default:
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Errors'
          description: ''
components:
  schemas:
    AcceptanceRequest:
      type: object
      description: Each field of an event that is given takes the place of the proposal's.
      properties:
        terms:
          $ref: '#/components/schemas/Terms'
        fx:
          allOf:
          - $ref: '#/components/schemas/DatedRateRequest'
          nullable: true
        prices_day:
          type: string
          format: date
          nullable: true
          description: The day of another share's close in the terms.
        reason:
          type: string
          description: For a given ratio or a chosen method, or for a market that
            departs from the event.
          maxLength: 500
        announced_on:
          type: string
          format: date
        ex_date:
          type: string
          format: date
          nullable: true
          description: Null postpones the event.
        source:
          type: string
          description: 'Such as: press release of 19 February 2015. The notices print
            it.'
          maxLength: 200
        source_url:
          type: string
          description: An http or https link to the source, for the approver.
          maxLength: 500
        condition:
          type: string
          maxLength: 300
        condition_met:
          type: boolean
        terms_day:
          type: string
          format: date
          nullable: true
          description: The terms allow for other events up to this day.
        new_name:
          type: string
          maxLength: 150
        new_isin:
          type: string
          maxLength: 12
        submit:
          type: boolean
          default: false
          description: Also submit the notices that the event calls for.
        version:
          type: string
          minLength: 1
          description: The proposal's. A stale one is refused.
          maxLength: 2000
        apart:
          type: boolean
          default: false
          description: It is not the like event on another day, but one of its own.
    Acknowledgement:
      type: object
      properties:
        notice:
          type: integer
        member:
          type: string
        acknowledged_at:
          type: string
          format: date-time
          description: When the firm first acknowledged it.
      required:
      - acknowledged_at
      - member
      - notice
    AcknowledgementRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        state:
          enum:
          - standing
          - revoked
          type: string
          x-spec-enum-id: 2a11d7e0d7d92968
          description: |-
            The state in which it was fetched.

            * `standing` - standing
            * `revoked` - revoked
      required:
      - state
    AdjustedContract:
      type: object
      properties:
        code:
          type: string
        kind:
          type: string
        adjusted:
          type: boolean
          readOnly: true
        reason:
          type: string
          nullable: true
          description: Why it was left alone.
        outcome:
          type: string
          nullable: true
          description: '`new_terms`, `basket` or `ended`. Null if it was left alone.'
        basket:
          allOf:
          - $ref: '#/components/schemas/Basket'
          nullable: true
          description: What it delivers from the ex date.
      required:
      - adjusted
      - basket
      - code
      - kind
      - outcome
      - reason
    Adjustment:
      type: object
      properties:
        id:
          type: integer
        event:
          type: integer
        market:
          type: string
        in_force:
          type: boolean
          readOnly: true
          description: False before its approval, and once it is corrected or undone.
        ex_date:
          type: string
          format: date
        cum_day:
          type: string
          format: date
        rulebook:
          type: string
        currency:
          type: string
        cum_price:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        terms:
          $ref: '#/components/schemas/Terms'
        fx:
          allOf:
          - $ref: '#/components/schemas/Rate'
          nullable: true
        method:
          type: string
          description: '`ratio`, `basket`, `fair_value`, `intrinsic_value`, `lot_first`,
            `divisor`, `subtraction`, `deliverable` or `none`.'
        ratio:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          description: 1 where the method has none.
        divisor:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
          description: What strikes are divided by, if they are.
        deduction:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
          description: What is taken off strikes, if anything is.
        share_value:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
          description: What ending contracts are valued on.
        working:
          $ref: '#/components/schemas/Working'
        contracts:
          type: array
          items:
            $ref: '#/components/schemas/AdjustedContract'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Caution'
        lines:
          type: string
          readOnly: true
      required:
      - contracts
      - cum_day
      - cum_price
      - currency
      - deduction
      - divisor
      - event
      - ex_date
      - fx
      - id
      - in_force
      - lines
      - market
      - method
      - ratio
      - rulebook
      - share_value
      - terms
      - warnings
      - working
    AdjustmentPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Adjustment'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    AmountToBook:
      type: object
      properties:
        value_date:
          type: string
          format: date
        account:
          type: string
        amount:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
      required:
      - account
      - amount
      - value_date
    ApprovalRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        revision:
          type: integer
          maximum: 9007199254740992
          minimum: 1
          format: int64
        acknowledged:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 100
          maxItems: 1000
      required:
      - revision
    Arrival:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/InboxEntry'
      required:
      - items
    AssignmentRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        isin:
          type: string
          minLength: 1
          maxLength: 12
      required:
      - isin
    AttachmentUploadRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        attachment:
          type: string
          format: binary
          description: Up to 10 MB.
      required:
      - attachment
    BackgroundImport:
      type: object
      properties:
        id:
          type: integer
        url:
          type: string
          format: uri
          description: Ask here until `state` is no longer `pending`.
        state:
          type: string
          description: '`pending`, `done` or `refused`.'
        progress:
          allOf:
          - $ref: '#/components/schemas/ImportProgress'
          nullable: true
          description: Null unless a worker is at it.
        result:
          allOf:
          - $ref: '#/components/schemas/Imported'
          nullable: true
          description: Once it is `done`.
        errors:
          type: array
          items:
            $ref: '#/components/schemas/ErrorItem'
          description: Why it was `refused`.
      required:
      - errors
      - id
      - progress
      - result
      - state
      - url
    Basket:
      type: object
      properties:
        shares:
          type: array
          items:
            $ref: '#/components/schemas/BasketShare'
        cash:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          description: For each unit of the lot.
      required:
      - cash
      - shares
    BasketShare:
      type: object
      properties:
        isin:
          type: string
        name:
          type: string
        weight:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          description: Shares for each unit of the lot.
      required:
      - isin
      - name
      - weight
    CashEntries:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/CashEntry'
        cursor:
          type: string
          description: Keep it, and send it with the next poll.
        more:
          type: boolean
          description: Whether to ask again at once.
        next:
          type: string
          format: uri
          nullable: true
          description: This query with that cursor, while there is more.
      required:
      - cursor
      - more
      - next
      - results
    CashEntry:
      type: object
      description: One amount for one account, contract and kind. It never changes.
      properties:
        id:
          type: integer
        event:
          type: integer
        market:
          type: string
        notice:
          type: integer
        account:
          type: string
        contract:
          type: string
        kind:
          type: string
          description: '`equalisation`, `variation_margin`, `close_out`'
        currency:
          type: string
          description: The currency that is paid, so never pence.
        amount:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          description: Positive is received.
        value_date:
          type: string
          format: date
        reverses:
          type: integer
          nullable: true
          description: The entry that this one takes back.
        historic:
          type: boolean
          description: The firm had booked it before there was a ledger. It is not
            due.
        published_at:
          type: string
          format: date-time
      required:
      - account
      - amount
      - contract
      - currency
      - event
      - historic
      - id
      - kind
      - market
      - notice
      - published_at
      - reverses
      - value_date
    Caution:
      type: object
      properties:
        code:
          type: string
        message:
          type: string
      required:
      - code
      - message
    ChangedInput:
      type: object
      properties:
        what:
          type: string
        old:
          type: string
          description: Empty if it is known for the first time.
        new:
          type: string
      required:
      - new
      - old
      - what
    ChangedValue:
      type: object
      properties:
        what:
          type: string
        old:
          type: string
        new:
          type: string
      required:
      - new
      - old
      - what
    Changes:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Notice'
        cursor:
          type: string
          description: Keep it, and send it with the next poll.
        more:
          type: boolean
          description: Whether to ask again at once.
      required:
      - cursor
      - more
      - results
    Check:
      type: object
      properties:
        code:
          type: string
          description: The code of the warning that it gives if it fails.
        message:
          type: string
        label:
          type: string
          description: The input that it is about.
        outcome:
          type: string
          description: '`agreed`, `failed` or `unchecked`. One that failed is among
            the warnings too.'
        series:
          type: array
          items:
            type: integer
          description: The ids of the series that disagree, up to 500.
        link:
          type: string
          description: The desk page on which the input is mended.
      required:
      - code
      - label
      - link
      - message
      - outcome
      - series
    Company:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        isin:
          type: string
        former_identities:
          type: array
          items:
            $ref: '#/components/schemas/FormerIdentity'
      required:
      - former_identities
      - id
      - isin
      - name
    CompanyPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Company'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    Confirmation:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        changes:
          type: array
          items:
            type: integer
            maximum: 9007199254740992
            minimum: 1
            format: int64
          description: Ids from `unconfirmed`.
          maxItems: 5000
          minItems: 1
      required:
      - changes
    ConfirmationRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        changes:
          type: array
          items:
            type: integer
            maximum: 9007199254740992
            minimum: 1
            format: int64
          description: Ids from `unconfirmed`.
          maxItems: 5000
          minItems: 1
      required:
      - changes
    Contract:
      type: object
      properties:
        id:
          type: integer
        code:
          type: string
        market:
          type: string
        company:
          type: integer
        isin:
          type: string
        kind:
          type: string
          description: '`option`, `future` or `dividend_future`.'
        standard_lot:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
        strike_decimals:
          type: integer
        price_decimals:
          type: integer
        tick:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
          description: Adjusted prices are rounded to a multiple. Null for the rulebook's
            own.
        exercise:
          type: string
        settlement:
          type: string
          description: '`delivery` or `cash`.'
        predecessor:
          type: integer
          nullable: true
        first_day:
          type: string
          format: date
          nullable: true
        no_new_expiries_from:
          type: string
          format: date
          nullable: true
        retired_on:
          type: string
          format: date
          nullable: true
      required:
      - code
      - company
      - exercise
      - first_day
      - id
      - isin
      - kind
      - market
      - no_new_expiries_from
      - predecessor
      - price_decimals
      - retired_on
      - settlement
      - standard_lot
      - strike_decimals
      - tick
    ContractPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Contract'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    DatedRate:
      type: object
      description: One `base` costs `rate` of `quote`.
      properties:
        base:
          type: string
          maxLength: 3
        quote:
          type: string
          maxLength: 3
        rate:
          type: string
          format: decimal
          pattern: ^-?\d{0,7}(?:\.\d{0,8})?$
        date:
          type: string
          format: date
        source:
          type: string
          maxLength: 100
      required:
      - base
      - date
      - quote
      - rate
      - source
    DatedRateRequest:
      type: object
      description: One `base` costs `rate` of `quote`.
      properties:
        base:
          type: string
          minLength: 1
          maxLength: 3
        quote:
          type: string
          minLength: 1
          maxLength: 3
        rate:
          type: string
          format: decimal
          pattern: ^-?\d{0,7}(?:\.\d{0,8})?$
        date:
          type: string
          format: date
        source:
          type: string
          minLength: 1
          maxLength: 100
      required:
      - base
      - date
      - quote
      - rate
      - source
    DeclarationRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        ex_date:
          type: string
          format: date
      required:
      - ex_date
    Deliverable:
      type: object
      properties:
        shares:
          type: array
          items:
            $ref: '#/components/schemas/BasketShare'
        cash:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          description: For each unit of the lot.
        is_basket:
          type: boolean
        value:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
          description: For each unit of the lot, at the last closes up to that day.
      required:
      - cash
      - is_basket
      - shares
      - value
    DeskEvent:
      type: object
      properties:
        terms:
          $ref: '#/components/schemas/Terms'
        fx:
          allOf:
          - $ref: '#/components/schemas/DatedRate'
          nullable: true
          readOnly: true
        prices_day:
          type: string
          format: date
          nullable: true
        reason:
          type: string
        id:
          type: integer
        company:
          type: integer
        isin:
          type: string
        announced_on:
          type: string
          format: date
        ex_date:
          type: string
          format: date
          nullable: true
        condition:
          type: string
        condition_met:
          type: boolean
        terms_day:
          type: string
          format: date
          nullable: true
        new_name:
          type: string
        new_isin:
          type: string
        withdrawal:
          type: string
          description: Why it was withdrawn, if it was.
        source:
          type: string
        source_url:
          type: string
        attachment:
          allOf:
          - $ref: '#/components/schemas/EventAttachment'
          nullable: true
          readOnly: true
        new_ex_date:
          type: string
          format: date
          nullable: true
          description: The day it was moved to. `withdrawal` then gives the reason.
        moved_to:
          type: integer
          nullable: true
          readOnly: true
          description: The event on that day, once the move is approved on every market.
        moved_from:
          type: integer
          nullable: true
        markets:
          type: array
          items:
            $ref: '#/components/schemas/DeskMarketEvent'
      required:
      - announced_on
      - attachment
      - company
      - condition
      - condition_met
      - ex_date
      - fx
      - id
      - isin
      - markets
      - moved_from
      - moved_to
      - new_ex_date
      - new_isin
      - new_name
      - prices_day
      - reason
      - source
      - source_url
      - terms
      - terms_day
      - withdrawal
    DeskEventPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/DeskEvent'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    DeskMarketEvent:
      type: object
      properties:
        terms:
          $ref: '#/components/schemas/Terms'
        fx:
          allOf:
          - $ref: '#/components/schemas/DatedRate'
          nullable: true
          readOnly: true
        prices_day:
          type: string
          format: date
          nullable: true
        reason:
          type: string
        market:
          type: string
        state:
          type: string
          description: '`open`, `applied`, `not_adjusted`, `cancelled` or `outside`.'
        why_outside:
          type: string
          nullable: true
          readOnly: true
          description: 'In the state `outside`: why the event is not carried out on
            this market, which gets no notice.'
        cum_day:
          type: string
          format: date
        settlement_day:
          type: string
          format: date
        due_at:
          type: string
          format: date-time
          description: This and the two days are provisional while the event has no
            ex date.
        method:
          type: string
          readOnly: true
        condition_wording:
          type: string
        source_wording:
          type: string
        remarks:
          type: string
        ruled_ordinary:
          type: boolean
        multiply_positions:
          type: boolean
        waiting_for:
          type: array
          items:
            $ref: '#/components/schemas/Caution'
        notices:
          type: array
          items:
            $ref: '#/components/schemas/NoticeState'
      required:
      - condition_wording
      - cum_day
      - due_at
      - fx
      - market
      - method
      - multiply_positions
      - notices
      - prices_day
      - reason
      - remarks
      - ruled_ordinary
      - settlement_day
      - source_wording
      - state
      - terms
      - waiting_for
      - why_outside
    DeskNotice:
      type: object
      properties:
        id:
          type: integer
        kind:
          type: string
        state:
          type: string
          description: '`draft`, `submitted`, `approved`, `published`, `superseded`,
            `void`'
        number:
          type: string
          nullable: true
          description: Given at approval.
        event:
          type: integer
        market:
          type: string
        revision:
          type: integer
          nullable: true
          description: An approval or a rejection names it.
        adjustment:
          type: integer
          nullable: true
        approved_with:
          type: integer
          nullable: true
          description: The notice whose approval covers this one.
        rejection:
          type: string
      required:
      - adjustment
      - approved_with
      - event
      - id
      - kind
      - market
      - number
      - rejection
      - revision
      - state
    DeskNoticePage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/DeskNotice'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    DismissalRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        reason:
          type: string
          minLength: 1
          description: The approver sees it.
          maxLength: 500
      required:
      - reason
    Document:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        sha256:
          type: string
        format:
          type: string
        problem:
          type: string
          description: Why it could not be read.
        received_at:
          type: string
          format: date-time
        received_by:
          type: string
      required:
      - format
      - id
      - name
      - problem
      - received_at
      - received_by
      - sha256
    ErrorItem:
      type: object
      properties:
        field:
          type: string
          nullable: true
          description: Its path, such as `terms[0].amount`. Null if no one field is
            to blame.
        code:
          type: string
        message:
          type: string
      required:
      - code
      - field
      - message
    Errors:
      type: object
      properties:
        errors:
          type: array
          items:
            $ref: '#/components/schemas/ErrorItem'
      required:
      - errors
    Event:
      type: object
      properties:
        id:
          type: integer
        company:
          type: integer
        markets:
          type: array
          items:
            $ref: '#/components/schemas/EventOnMarket'
      required:
      - company
      - id
      - markets
    EventAttachment:
      type: object
      properties:
        name:
          type: string
        sha256:
          type: string
      required:
      - name
      - sha256
    EventOnMarket:
      type: object
      description: As the market's latest notice states it.
      properties:
        market:
          type: string
        status:
          type: string
          description: '`announced`, `conditional`, `date_open`, `postponed`, `adjusted`,
            `not_adjusted`, `cancelled` or `moved`. A moved event is followed by a
            new one on the new ex date.'
        ex_date:
          type: string
          format: date
          nullable: true
        cum_day:
          type: string
          format: date
          nullable: true
        terms:
          $ref: '#/components/schemas/Terms'
        condition:
          type: string
        adjustment:
          type: integer
          nullable: true
          description: The figures in force.
        notices:
          type: array
          items:
            type: integer
      required:
      - adjustment
      - condition
      - cum_day
      - ex_date
      - market
      - notices
      - status
      - terms
    EventPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Event'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    FactChange:
      type: object
      properties:
        what:
          type: string
        old:
          type: string
        new:
          type: string
      required:
      - new
      - old
      - what
    FetchedFile:
      type: object
      properties:
        id:
          type: integer
        source_id:
          type: integer
        name:
          type: string
        size:
          type: integer
        sha256:
          type: string
          description: Empty if it was too large to fetch.
        modified_at:
          type: string
          format: date-time
        fetched_at:
          type: string
          format: date-time
        day:
          type: string
          format: date
          nullable: true
          description: The day that it is for, once that is known.
        state:
          type: string
          description: '`fetched`, `imported`, `waiting`, `repeat`, `replaced`, `dismissed`'
        reason:
          type: string
          description: Why it waits, or what became of it.
        decided_by:
          type: string
          nullable: true
      required:
      - day
      - decided_by
      - fetched_at
      - id
      - modified_at
      - name
      - reason
      - sha256
      - size
      - source_id
      - state
    FetchedFilePage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/FetchedFile'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    FileDismissalRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 500
      required:
      - reason
    FirmDifference:
      type: object
      properties:
        member:
          type: string
        issued:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
        restated:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
        difference:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          description: Positive is received.
      required:
      - difference
      - issued
      - member
      - restated
    FirmPosition:
      type: object
      description: The latest position on file, with every published adjustment since.
      properties:
        id:
          type: integer
          description: The series' id.
        market:
          type: string
        contract:
          type: string
        expiry:
          type: string
          format: date
        type:
          type: string
          nullable: true
          readOnly: true
          description: '`C`, `P`, or null for a future.'
        strike:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        version:
          type: integer
        lot_size:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
        account:
          type: string
        long:
          type: integer
        short:
          type: integer
        as_of:
          type: string
          format: date
          description: The day of the position on file.
      required:
      - account
      - as_of
      - contract
      - expiry
      - id
      - long
      - lot_size
      - market
      - short
      - strike
      - type
      - version
    FirmPositionPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/FirmPosition'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    FirmPositions:
      type: object
      properties:
        member:
          type: string
        positions:
          type: integer
        long:
          type: integer
        short:
          type: integer
        amount:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          description: Its equalisation and close-outs, in the currency that is paid.
        estimate:
          type: boolean
          description: Positions from before the cum day stand in.
      required:
      - amount
      - estimate
      - long
      - member
      - positions
      - short
    FormerIdentity:
      type: object
      properties:
        name:
          type: string
        isin:
          type: string
        until:
          type: string
          format: date
          description: The ex date from which the next name and ISIN apply.
      required:
      - isin
      - name
      - until
    ImportFileRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        date:
          type: string
          format: date
          description: The trading day, for rows without one.
        market:
          type: string
          minLength: 1
          description: A market's code.
          maxLength: 12
        isin:
          type: string
          minLength: 1
          description: The share, for closes or dividends that name none.
          maxLength: 20
        skip_unknown:
          type: boolean
          default: false
          description: Skip the rows of shares or contracts not on record.
        confirm:
          type: boolean
          default: false
          description: Accept what is unlikely, such as a large price move.
        dry_run:
          type: boolean
          default: false
        file:
          type: string
          format: binary
        decimal:
          enum:
          - point
          - comma
          type: string
          description: |-
            * `point` - point
            * `comma` - comma
          x-spec-enum-id: cc35b426fc136a48
        dates:
          enum:
          - dmy
          - mdy
          - ymd
          type: string
          description: |-
            * `dmy` - dmy
            * `mdy` - mdy
            * `ymd` - ymd
          x-spec-enum-id: e0190e9ad4f2d0de
        sheet:
          type: string
          minLength: 1
          maxLength: 100
      required:
      - file
    ImportProgress:
      type: object
      properties:
        stage:
          type: string
          description: For people to read. Each stage goes through the rows anew.
        done:
          type: integer
        total:
          type: integer
          nullable: true
          description: Null while the file is being read.
      required:
      - done
      - stage
      - total
    ImportRowsRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        date:
          type: string
          format: date
          description: The trading day, for rows without one.
        market:
          type: string
          minLength: 1
          description: A market's code.
          maxLength: 12
        isin:
          type: string
          minLength: 1
          description: The share, for closes or dividends that name none.
          maxLength: 20
        skip_unknown:
          type: boolean
          default: false
          description: Skip the rows of shares or contracts not on record.
        confirm:
          type: boolean
          default: false
          description: Accept what is unlikely, such as a large price move.
        dry_run:
          type: boolean
          default: false
        rows:
          type: array
          items:
            type: object
            additionalProperties: {}
          description: Keyed by the kind's column names.
          maxItems: 500000
          minItems: 1
      required:
      - rows
    Imported:
      type: object
      properties:
        stored:
          type: boolean
          description: False for a dry run.
        added:
          type: integer
        changed:
          type: integer
        left:
          type: integer
        skipped:
          type: integer
          description: The rows that `skip_unknown` left out.
        sha256:
          type: string
        doubts:
          type: array
          items:
            type: string
          description: What needs, or has had, `confirm`.
        remarks:
          type: array
          items:
            type: string
          description: What is worth knowing, and needs no `confirm`.
      required:
      - added
      - changed
      - doubts
      - left
      - remarks
      - sha256
      - skipped
      - stored
    InboxEntry:
      type: object
      properties:
        id:
          type: integer
        announcement:
          $ref: '#/components/schemas/Document'
        state:
          type: string
          description: '`open`, `accepted`, `dismissed`, `repeat` or `no_event`.'
        isin:
          type: string
        day:
          type: string
          format: date
          nullable: true
          description: The ex date, or else the effective date.
        reading:
          nullable: true
          description: One event, as `read_announcement` prints it.
        event:
          type: integer
          nullable: true
        repeats:
          type: integer
          nullable: true
        replaced_by:
          type: integer
          nullable: true
          readOnly: true
          description: The replacement or cancellation that stands in its place.
        reason:
          type: string
          description: Why it was dismissed.
        decided_by:
          type: string
          nullable: true
        decided_at:
          type: string
          format: date-time
          nullable: true
      required:
      - announcement
      - day
      - decided_at
      - decided_by
      - event
      - id
      - isin
      - reading
      - reason
      - repeats
      - replaced_by
      - state
    InboxEntryDetail:
      type: object
      properties:
        id:
          type: integer
        announcement:
          $ref: '#/components/schemas/Document'
        state:
          type: string
          description: '`open`, `accepted`, `dismissed`, `repeat` or `no_event`.'
        isin:
          type: string
        day:
          type: string
          format: date
          nullable: true
          description: The ex date, or else the effective date.
        reading:
          nullable: true
          description: One event, as `read_announcement` prints it.
        event:
          type: integer
          nullable: true
        repeats:
          type: integer
          nullable: true
        replaced_by:
          type: integer
          nullable: true
          readOnly: true
          description: The replacement or cancellation that stands in its place.
        reason:
          type: string
          description: Why it was dismissed.
        decided_by:
          type: string
          nullable: true
        decided_at:
          type: string
          format: date-time
          nullable: true
        difference:
          type: array
          items:
            $ref: '#/components/schemas/FactChange'
          readOnly: true
          description: From the version that it replaces.
        proposal:
          allOf:
          - $ref: '#/components/schemas/InboxProposal'
          nullable: true
          readOnly: true
          description: Null unless it is open and its company is known.
      required:
      - announcement
      - day
      - decided_at
      - decided_by
      - difference
      - event
      - id
      - isin
      - proposal
      - reading
      - reason
      - repeats
      - replaced_by
      - state
    InboxEntryPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/InboxEntry'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    InboxProposal:
      type: object
      properties:
        version:
          type: string
        items:
          type: array
          items:
            type: integer
          description: Those that are accepted together.
        event:
          type: integer
          nullable: true
          description: The event that would change. Null for a new one.
        cancels:
          type: boolean
          description: If so, withdraw the event. Accepting never does that.
        ex_date:
          type: string
          format: date
          nullable: true
        terms:
          description: In the calculation format. A figure that no source settles
            is left out.
        changes:
          type: array
          items:
            $ref: '#/components/schemas/FactChange'
        questions:
          type: array
          items:
            type: string
      required:
      - cancels
      - changes
      - event
      - ex_date
      - items
      - questions
      - terms
      - version
    Input:
      type: object
      properties:
        label:
          type: string
        value:
          type: string
      required:
      - label
      - value
    Instruction:
      type: object
      properties:
        id:
          type: integer
        state:
          type: string
          description: '`standing` or `revoked`.'
        system:
          type: string
        kind:
          type: string
          description: '`cancel_orders`, `block_trade_cutoff`, `adjust_series`, `multiply_positions`,
            `pay_equalisation`, `close_out`, `list_standard_series`, `withdraw_series`,
            `introduce_contract`, `introduce_remainder_class`, `add_remainder_positions`,
            `move_series`, `no_new_expiries`, `suspend_expiry`, `retire_contract`,
            `change_underlying`, `change_deliverable`, `settle_in_cash`, `correct_margin`,
            `restate_cash`'
        market:
          type: string
        contract:
          type: string
        effective_on:
          type: string
          format: date
          nullable: true
          description: Null while the day is still to be announced.
        details:
          type: object
          additionalProperties: {}
        notice:
          type: string
          description: The number of the notice that states it.
        revoked_by:
          type: string
          nullable: true
        revoked_at:
          type: string
          format: date-time
          nullable: true
        reverse_on:
          type: string
          format: date
          nullable: true
          description: For a revoked payment, the value date of its reversal.
        acknowledged:
          type: boolean
          description: In its present state. A revocation is acknowledged anew.
      required:
      - acknowledged
      - contract
      - details
      - effective_on
      - id
      - kind
      - market
      - notice
      - reverse_on
      - revoked_at
      - revoked_by
      - state
      - system
    InstructionPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Instruction'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    Line:
      type: object
      properties:
        id:
          type: integer
          description: The series' id.
        contract:
          type: string
        expiry:
          type: string
          format: date
        type:
          type: string
          nullable: true
          readOnly: true
        lepo:
          type: boolean
        flex:
          type: boolean
        adjusted:
          type: boolean
        old_strike:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        strike:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        old_version:
          type: integer
        version:
          type: integer
        old_lot_size:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
        lot_size:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
        position_factor:
          type: integer
        new_contract:
          type: string
          description: Its code from the ex date.
        remainder_contract:
          type: string
          nullable: true
          description: The remainder class, if any.
        remainder_lot_size:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
          description: No part of `lot_size`.
        open_interest:
          type: integer
          nullable: true
        settlement_price:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        reference_price:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        equalisation:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
          description: 'Per contract. Positive: the holder pays the writer.'
        volatility:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        fair_value:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
          description: Per share, if the series ends.
        close_out:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
          description: 'Per contract. Positive: the holder receives it.'
      required:
      - adjusted
      - close_out
      - contract
      - equalisation
      - expiry
      - fair_value
      - flex
      - id
      - lepo
      - lot_size
      - new_contract
      - old_lot_size
      - old_strike
      - old_version
      - open_interest
      - position_factor
      - reference_price
      - remainder_contract
      - remainder_lot_size
      - settlement_price
      - strike
      - type
      - version
      - volatility
    LinePage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Line'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    LinkedWarning:
      type: object
      properties:
        code:
          type: string
        message:
          type: string
        link:
          type: string
          nullable: true
          description: For a failed check, the desk page on which the input is mended.
      required:
      - code
      - link
      - message
    Market:
      type: object
      properties:
        code:
          type: string
        name:
          type: string
        calendar:
          type: string
          description: The market identifier code of its calendar.
        language:
          type: string
        rulebooks:
          type: array
          items:
            $ref: '#/components/schemas/RulebookEdition'
      required:
      - calendar
      - code
      - language
      - name
      - rulebooks
    MarketBalance:
      type: object
      properties:
        paid:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
        received:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
        net:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          description: With no series out of balance, this is what rounding leaves.
        unbalanced_series:
          type: integer
          description: The number of series in which long and short differ.
      required:
      - net
      - paid
      - received
      - unbalanced_series
    MarketPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Market'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    MoveRequestRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        reason:
          type: string
          minLength: 1
          description: The notice prints it.
          maxLength: 500
        ex_date:
          type: string
          format: date
          description: The right ex date.
        wordings:
          type: object
          additionalProperties:
            type: string
            minLength: 1
            maxLength: 500
          description: 'The reason in other languages, by code: `de`.'
      required:
      - ex_date
      - reason
    NetPayment:
      type: object
      properties:
        value_date:
          type: string
          format: date
        amount:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
      required:
      - amount
      - value_date
    NewAnnouncementRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        file:
          type: string
          format: binary
          description: Up to 10 MB.
        text:
          type: string
          minLength: 1
          description: In place of a file.
        name:
          type: string
          minLength: 1
          maxLength: 200
    NewEventRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        terms:
          $ref: '#/components/schemas/Terms'
        fx:
          allOf:
          - $ref: '#/components/schemas/DatedRateRequest'
          nullable: true
        prices_day:
          type: string
          format: date
          nullable: true
          description: The day of another share's close in the terms.
        reason:
          type: string
          description: For a given ratio or a chosen method, or for a market that
            departs from the event.
          maxLength: 500
        announced_on:
          type: string
          format: date
        ex_date:
          type: string
          format: date
          nullable: true
          description: Left out while the date is open, or an offer is conditional.
        source:
          type: string
          description: 'Such as: press release of 19 February 2015. The notices print
            it.'
          maxLength: 200
        source_url:
          type: string
          description: An http or https link to the source, for the approver.
          maxLength: 500
        condition:
          type: string
          maxLength: 300
        condition_met:
          type: boolean
        terms_day:
          type: string
          format: date
          nullable: true
          description: The terms allow for other events up to this day.
        new_name:
          type: string
          maxLength: 150
        new_isin:
          type: string
          maxLength: 12
        isin:
          type: string
          minLength: 1
          maxLength: 12
      required:
      - announced_on
      - isin
      - terms
    Notice:
      type: object
      properties:
        id:
          type: integer
        number:
          type: string
        kind:
          type: string
          description: '`first`, `update`, `final`, `correction`, `cancellation`,
            `no_adjustment`'
        state:
          type: string
          description: '`published` or `superseded`.'
        market:
          type: string
        event:
          type: integer
        company_name:
          type: string
          description: As the notice states it.
        isin:
          type: string
        issue_date:
          type: string
          format: date
        ex_date:
          type: string
          format: date
          nullable: true
          description: Null while the date is open or postponed, or an offer conditional.
        published_at:
          type: string
          format: date-time
        superseded_by:
          type: integer
          nullable: true
        terms:
          $ref: '#/components/schemas/Terms'
        adjustment:
          type: integer
          nullable: true
          description: The figures that it publishes.
        replaces_adjustment:
          type: integer
          nullable: true
          description: The figures that it corrects or undoes.
        pdf:
          type: string
          readOnly: true
        csv:
          type: string
          readOnly: true
      required:
      - adjustment
      - company_name
      - csv
      - event
      - ex_date
      - id
      - isin
      - issue_date
      - kind
      - market
      - number
      - pdf
      - published_at
      - replaces_adjustment
      - state
      - superseded_by
      - terms
    NoticePage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Notice'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    NoticeState:
      type: object
      properties:
        id:
          type: integer
        kind:
          type: string
        state:
          type: string
      required:
      - id
      - kind
      - state
    OverrideRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        series:
          type: array
          items:
            type: integer
            maximum: 9007199254740992
            minimum: 1
            format: int64
          maxItems: 5000
          minItems: 1
        volatility:
          type: string
          format: decimal
          pattern: ^-?\d{0,1}(?:\.\d{0,4})?$
          nullable: true
          description: Null returns to the derived one.
        reason:
          type: string
          default: ''
          description: Required with a volatility. The notices print it.
          maxLength: 200
      required:
      - series
      - volatility
    PatchedEventChangeRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        terms:
          $ref: '#/components/schemas/Terms'
        fx:
          allOf:
          - $ref: '#/components/schemas/DatedRateRequest'
          nullable: true
        prices_day:
          type: string
          format: date
          nullable: true
          description: The day of another share's close in the terms.
        reason:
          type: string
          description: For a given ratio or a chosen method, or for a market that
            departs from the event.
          maxLength: 500
        announced_on:
          type: string
          format: date
        ex_date:
          type: string
          format: date
          nullable: true
          description: Null postpones the event.
        source:
          type: string
          description: 'Such as: press release of 19 February 2015. The notices print
            it.'
          maxLength: 200
        source_url:
          type: string
          description: An http or https link to the source, for the approver.
          maxLength: 500
        condition:
          type: string
          maxLength: 300
        condition_met:
          type: boolean
        terms_day:
          type: string
          format: date
          nullable: true
          description: The terms allow for other events up to this day.
        new_name:
          type: string
          maxLength: 150
        new_isin:
          type: string
          maxLength: 12
    PatchedMarketChangeRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        terms:
          $ref: '#/components/schemas/Terms'
        fx:
          allOf:
          - $ref: '#/components/schemas/DatedRateRequest'
          nullable: true
        prices_day:
          type: string
          format: date
          nullable: true
          description: The day of another share's close in the terms.
        reason:
          type: string
          description: For a given ratio or a chosen method, or for a market that
            departs from the event.
          maxLength: 500
        condition_wording:
          type: string
          maxLength: 300
        source_wording:
          type: string
          description: The event's source in this market's language.
          maxLength: 200
        remarks:
          type: string
          maxLength: 4000
        ruled_ordinary:
          type: boolean
        multiply_positions:
          type: boolean
        successors:
          type: array
          items:
            $ref: '#/components/schemas/SuccessorRequest'
        series_at_zero:
          type: array
          items:
            $ref: '#/components/schemas/SeriesAtZeroRequest'
    Rate:
      type: object
      properties:
        base:
          type: string
        quote:
          type: string
        rate:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
      required:
      - base
      - quote
      - rate
    ReasonRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        reason:
          type: string
          minLength: 1
          description: The notice prints it.
          maxLength: 500
      required:
      - reason
    RejectionRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        revision:
          type: integer
          maximum: 9007199254740992
          minimum: 1
          format: int64
        reason:
          type: string
          minLength: 1
          maxLength: 2000
      required:
      - reason
      - revision
    Restatement:
      type: object
      properties:
        id:
          type: integer
        state:
          type: string
          description: '`submitted`, `approved`, `rejected`, `void`'
        event:
          type: integer
        market:
          type: string
        notice:
          type: integer
        revision:
          type: integer
          description: An approval or a rejection names it.
        rejection:
          type: string
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Caution'
          description: An approval acknowledges each by its code.
        currency:
          type: string
        firms:
          type: array
          items:
            $ref: '#/components/schemas/FirmDifference'
        changes:
          type: array
          items:
            $ref: '#/components/schemas/ChangedInput'
          description: The first 100.
        change_count:
          type: integer
        balance:
          allOf:
          - $ref: '#/components/schemas/MarketBalance'
          description: Of the whole market, once this is issued.
        unconfirmed:
          type: array
          items:
            $ref: '#/components/schemas/UnconfirmedChange'
          readOnly: true
          description: While it waits, the changes that only their author has seen.
            Approving confirms them.
      required:
      - balance
      - change_count
      - changes
      - currency
      - event
      - firms
      - id
      - market
      - notice
      - rejection
      - revision
      - state
      - unconfirmed
      - warnings
    RestatementPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Restatement'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    Review:
      type: object
      properties:
        id:
          type: integer
        kind:
          type: string
        state:
          type: string
          description: '`draft`, `submitted`, `approved`, `published`, `superseded`,
            `void`'
        number:
          type: string
          nullable: true
          description: Given at approval.
        event:
          type: integer
        market:
          type: string
        revision:
          type: integer
          nullable: true
          description: An approval or a rejection names it.
        adjustment:
          type: integer
          nullable: true
        approved_with:
          type: integer
          nullable: true
          description: The notice whose approval covers this one.
        rejection:
          type: string
        lead:
          type: string
          nullable: true
          description: The change in a sentence.
        inputs:
          type: array
          items:
            $ref: '#/components/schemas/Input'
          nullable: true
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/LinkedWarning'
          nullable: true
          description: An approval acknowledges each by its code.
        checks:
          type: array
          items:
            $ref: '#/components/schemas/Check'
          description: Each input held against whatever else is known.
        blockers:
          type: array
          items:
            type: string
          readOnly: true
          description: Why nobody can approve it at present.
        positions:
          type: array
          items:
            $ref: '#/components/schemas/FirmPositions'
          readOnly: true
          description: While it waits for approval, each firm's positions on file.
            Cash is issued on those that the approver saw, but a change to issued
            ones waits for its restatement.
        unconfirmed:
          type: array
          items:
            $ref: '#/components/schemas/UnconfirmedChange'
          readOnly: true
          description: While it waits, the changes that only their author has seen.
            Approving confirms them.
      required:
      - adjustment
      - approved_with
      - blockers
      - checks
      - event
      - id
      - inputs
      - kind
      - lead
      - market
      - number
      - positions
      - rejection
      - revision
      - state
      - unconfirmed
      - warnings
    RulebookEdition:
      type: object
      properties:
        rulebook:
          type: string
        applies_from:
          type: string
          format: date
      required:
      - applies_from
      - rulebook
    SavedMapping:
      type: object
      properties:
        id:
          type: integer
        kind:
          type: string
          description: '`announcements`, `companies`, `series`, `closes`, `settlements`,
            `dividends`, `positions`, `rates`, `holidays`'
        unconfirmed:
          type: array
          items:
            $ref: '#/components/schemas/UnconfirmedChange'
          readOnly: true
          description: Until these are confirmed, nothing is imported by itself.
        headings:
          type: array
          items:
            type: string
        columns:
          type: object
          additionalProperties:
            type: string
          description: By heading, the column that it is read as, or `ignore`.
        decimal:
          type: string
        dates:
          type: string
        sheet:
          type: string
        encoding:
          type: string
      required:
      - columns
      - dates
      - decimal
      - encoding
      - headings
      - id
      - kind
      - sheet
      - unconfirmed
    SavedMappingPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/SavedMapping'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    Series:
      type: object
      description: A series with the terms of one day.
      properties:
        id:
          type: integer
          description: Stays with the series for life.
        market:
          type: string
        contract:
          type: string
        expiry:
          type: string
          format: date
        type:
          type: string
          nullable: true
          readOnly: true
          description: '`C`, `P`, or null for a future.'
        strike:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        lot_size:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
        version:
          type: integer
        lepo:
          type: boolean
        flex:
          type: boolean
        adjusted:
          type: boolean
          description: These terms come from an event that went ex on `valid_from`.
        valid_from:
          type: string
          format: date
          nullable: true
        suspended_on:
          type: string
          format: date
          nullable: true
        withdrawn_on:
          type: string
          format: date
          nullable: true
      required:
      - adjusted
      - contract
      - expiry
      - flex
      - id
      - lepo
      - lot_size
      - market
      - strike
      - suspended_on
      - type
      - valid_from
      - version
      - withdrawn_on
    SeriesAtZeroRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        id:
          type: integer
          maximum: 9007199254740992
          minimum: 1
          format: int64
          description: The series' id.
        outcome:
          enum:
          - close_out
          - carry_on
          type: string
          description: |-
            * `close_out` - close_out
            * `carry_on` - carry_on
          x-spec-enum-id: 179275b0b94d6c77
        amount:
          type: string
          format: decimal
          pattern: ^-?\d{0,13}(?:\.\d{0,2})?$
          nullable: true
      required:
      - id
      - outcome
    SeriesPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Series'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    SeriesVolatility:
      type: object
      properties:
        id:
          type: integer
          description: The series' id.
        volatility:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          description: 0.25 is 25%.
        source:
          type: string
          description: '`own_prices`, `neighbours` or `desk`.'
        reason:
          type: string
      required:
      - id
      - reason
      - source
      - volatility
    Source:
      type: object
      properties:
        id:
          type: integer
        kind:
          type: string
          description: '`announcements`, `companies`, `series`, `closes`, `settlements`,
            `dividends`, `positions`, `rates`, `holidays`'
        unconfirmed:
          type: array
          items:
            $ref: '#/components/schemas/UnconfirmedChange'
          readOnly: true
          description: Until these are confirmed, nothing is imported by itself.
        name:
          type: string
        active:
          type: boolean
        address:
          type: string
          description: A folder, or an `sftp://` address.
        pattern:
          type: string
        calendar:
          type: string
        expected_by:
          type: string
          format: time
          nullable: true
          description: In the calendar's time zone.
        looked_at:
          type: string
          format: date-time
          nullable: true
        problem:
          type: string
          description: Why the last look failed.
        late_for:
          type: string
          format: date
          nullable: true
          readOnly: true
          description: The day whose file is late, or null.
      required:
      - active
      - address
      - calendar
      - expected_by
      - id
      - kind
      - late_for
      - looked_at
      - name
      - pattern
      - problem
      - unconfirmed
    SourcePage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Source'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    Statement:
      type: object
      properties:
        notice:
          type: integer
        member:
          type: string
        estimate:
          type: boolean
          description: True while the cum day's positions are not in.
        positions_day:
          type: string
          format: date
          nullable: true
        currency:
          type: string
        superseded_by:
          type: integer
          nullable: true
        lacks_prices:
          type: boolean
          description: Some amounts are unknown, for want of settlement prices.
        total:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
          readOnly: true
          description: 'Of the amounts that are known, in `currency`. Null while none
            is. It is not what to book: it takes in estimates and amounts not yet
            issued, and leaves out `price_move`. See `payable`.'
        still_to_settle:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
          description: 'The change in equalisation and close-outs against the notice
            that this one replaces, in `currency`. It is not what to book: it leaves
            out variation margin, restatements, and whether the earlier amounts were
            ever paid. See `net_payments`.'
        complete:
          type: boolean
          description: False while any amount is unknown, estimated or not yet issued.
        version:
          type: integer
          nullable: true
          description: Null until something has been issued to the firm.
        versions:
          type: integer
          description: The number of the latest version.
        payment_currency:
          type: string
          description: That of the next five fields. Pence are paid as pounds.
        payable:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          description: The sum of the firm's cash entries on the event and market.
        to_book:
          type: array
          items:
            $ref: '#/components/schemas/AmountToBook'
          description: '`payable`, less `historic`, by day and account.'
        historic:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          description: What the firm had booked before there was a ledger.
        not_yet_issued:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          description: Known or estimated, and without cash entries so far.
        net_payments:
          type: array
          items:
            $ref: '#/components/schemas/NetPayment'
          description: All that moves on each day that the latest correction, cancellation
            or restatement touched.
        baskets:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/Basket'
          readOnly: true
          description: By contract code, what the baskets that you hold now deliver.
        positions:
          type: array
          items:
            $ref: '#/components/schemas/StatementRow'
          readOnly: true
      required:
      - baskets
      - complete
      - currency
      - estimate
      - historic
      - lacks_prices
      - member
      - net_payments
      - not_yet_issued
      - notice
      - payable
      - payment_currency
      - positions
      - positions_day
      - still_to_settle
      - superseded_by
      - to_book
      - total
      - version
      - versions
    StatementLink:
      type: object
      properties:
        notice:
          type: integer
        number:
          type: string
        state:
          type: string
        company_name:
          type: string
        ex_date:
          type: string
          format: date
        url:
          type: string
          readOnly: true
      required:
      - company_name
      - ex_date
      - notice
      - number
      - state
      - url
    StatementLinkPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/StatementLink'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    StatementRow:
      type: object
      description: 'Amounts are the firm''s own: positive is received, negative is
        paid.'
      properties:
        account:
          type: string
        id:
          type: integer
          description: The series' id.
        contract:
          type: string
        expiry:
          type: string
          format: date
        type:
          type: string
          nullable: true
        old_strike:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        strike:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        old_lot_size:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
        lot_size:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
        old_long:
          type: integer
        long:
          type: integer
        old_short:
          type: integer
        short:
          type: integer
        new_contract:
          type: string
          description: The code under which you hold it from the ex date.
        remainder_contract:
          type: string
          nullable: true
          description: The class in which you hold as many contracts again.
        remainder_lot_size:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        equalisation:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        difference:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
          description: From the earlier equalisation and close-out.
        fair_value:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        close_out:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        reference_price:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        ex_settlement_price:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        variation_margin:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
        price_move:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '7.25'
          nullable: true
          description: The ex date's margin on the old terms, which is still owed
            after a cancellation.
        issued:
          type: boolean
          description: False while one of its amounts has no cash entry yet.
      required:
      - account
      - close_out
      - contract
      - difference
      - equalisation
      - ex_settlement_price
      - expiry
      - fair_value
      - id
      - issued
      - long
      - lot_size
      - new_contract
      - old_long
      - old_lot_size
      - old_short
      - old_strike
      - price_move
      - reference_price
      - remainder_contract
      - remainder_lot_size
      - short
      - strike
      - type
      - variation_margin
    SuccessorRequest:
      type: object
      description: An unknown name is an error, since a misspelt filter would otherwise
        give the wrong answer in silence.
      properties:
        contract:
          type: string
          minLength: 1
          description: The code of the adjusted future, or of a contract to be split.
          maxLength: 12
        code:
          type: string
          minLength: 1
          maxLength: 12
        first_day:
          type: string
          format: date
          nullable: true
      required:
      - code
      - contract
    Terms:
      type: array
      items:
        oneOf:
        - title: special_dividend
          type: object
          properties:
            kind:
              type: string
              enum:
              - special_dividend
            amount:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            currency:
              type: string
              pattern: ^[A-Z]{3}$
            per:
              type: string
              enum:
              - old_share
              - new_share
            method:
              type: string
              enum:
              - deliverable
          required:
          - kind
          - amount
          additionalProperties: false
        - title: ordinary_dividend
          type: object
          properties:
            kind:
              type: string
              enum:
              - ordinary_dividend
            amount:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            currency:
              type: string
              pattern: ^[A-Z]{3}$
          required:
          - kind
          - amount
          additionalProperties: false
        - title: capital_return
          type: object
          properties:
            kind:
              type: string
              enum:
              - capital_return
            amount:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            currency:
              type: string
              pattern: ^[A-Z]{3}$
            per:
              type: string
              enum:
              - old_share
              - new_share
            method:
              type: string
              enum:
              - deliverable
          required:
          - kind
          - amount
          additionalProperties: false
        - title: distribution_in_kind
          type: object
          properties:
            kind:
              type: string
              enum:
              - distribution_in_kind
            shares:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            per_held:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            price:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            cash_in_lieu_price:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
              description: 'OCC: the price of a whole share, which fixes the cash
                in lieu.'
            currency:
              type: string
              pattern: ^[A-Z]{3}$
          required:
          - kind
          - shares
          - per_held
          - price
          additionalProperties: false
        - title: spin_off
          type: object
          properties:
            kind:
              type: string
              enum:
              - spin_off
            shares:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            per_held:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            cash_in_lieu_price:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
              description: 'OCC: the price of a whole share, which fixes the cash
                in lieu.'
            currency:
              type: string
              pattern: ^[A-Z]{3}$
            isin:
              type: string
            name:
              type: string
            cash:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
          required:
          - kind
          - shares
          - per_held
          additionalProperties: false
        - title: rights_issue
          type: object
          properties:
            kind:
              type: string
              enum:
              - rights_issue
            new_shares:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            per_held:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            subscription_price:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            currency:
              type: string
              pattern: ^[A-Z]{3}$
            dividend_disadvantage:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
          required:
          - kind
          - new_shares
          - per_held
          - subscription_price
          additionalProperties: false
        - title: bonus_issue
          type: object
          properties:
            kind:
              type: string
              enum:
              - bonus_issue
            new_shares:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            per_held:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            cash_in_lieu_price:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
              description: 'OCC: the price of a whole share, which fixes the cash
                in lieu.'
          required:
          - kind
          - new_shares
          - per_held
          additionalProperties: false
        - title: split
          type: object
          properties:
            kind:
              type: string
              enum:
              - split
            shares_before:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            shares_after:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            cash_in_lieu_price:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
              description: 'OCC: the price of a whole share, which fixes the cash
                in lieu.'
          required:
          - kind
          - shares_before
          - shares_after
          additionalProperties: false
        - title: consolidation
          type: object
          properties:
            kind:
              type: string
              enum:
              - consolidation
            shares_before:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            shares_after:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            cash_in_lieu_price:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
              description: 'OCC: the price of a whole share, which fixes the cash
                in lieu.'
          required:
          - kind
          - shares_before
          - shares_after
          additionalProperties: false
        - title: share_exchange
          type: object
          properties:
            kind:
              type: string
              enum:
              - share_exchange
            shares_before:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            shares_after:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            currency:
              type: string
              pattern: ^[A-Z]{3}$
            valuation_date:
              type: string
              format: date
            rate:
              type: string
              format: decimal
              description: 0.025 is 2.5% a year.
            dividends:
              type: array
              items:
                type: object
                properties:
                  ex_date:
                    type: string
                    format: date
                  amount:
                    type: string
                    format: decimal
                    pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                  currency:
                    type: string
                    pattern: ^[A-Z]{3}$
                required:
                - ex_date
                - amount
                additionalProperties: false
              maxItems: 60
            cash_in_lieu_price:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
              description: 'OCC: the price of a whole share, which fixes the cash
                in lieu.'
            cash:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            bidder_price:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            isin:
              type: string
            name:
              type: string
            method:
              type: string
              enum:
              - ratio
              - fair_value
          required:
          - kind
          - shares_before
          - shares_after
          additionalProperties: false
        - title: cash_offer
          type: object
          properties:
            kind:
              type: string
              enum:
              - cash_offer
            price:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            currency:
              type: string
              pattern: ^[A-Z]{3}$
            valuation_date:
              type: string
              format: date
            rate:
              type: string
              format: decimal
              description: 0.025 is 2.5% a year.
            dividends:
              type: array
              items:
                type: object
                properties:
                  ex_date:
                    type: string
                    format: date
                  amount:
                    type: string
                    format: decimal
                    pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                  currency:
                    type: string
                    pattern: ^[A-Z]{3}$
                required:
                - ex_date
                - amount
                additionalProperties: false
              maxItems: 60
          required:
          - kind
          - price
          additionalProperties: false
        - title: delisting
          type: object
          properties:
            kind:
              type: string
              enum:
              - delisting
            currency:
              type: string
              pattern: ^[A-Z]{3}$
            valuation_date:
              type: string
              format: date
            rate:
              type: string
              format: decimal
              description: 0.025 is 2.5% a year.
            dividends:
              type: array
              items:
                type: object
                properties:
                  ex_date:
                    type: string
                    format: date
                  amount:
                    type: string
                    format: decimal
                    pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
                  currency:
                    type: string
                    pattern: ^[A-Z]{3}$
                required:
                - ex_date
                - amount
                additionalProperties: false
              maxItems: 60
            price:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
          required:
          - kind
          additionalProperties: false
        - title: liquidation
          type: object
          properties:
            kind:
              type: string
              enum:
              - liquidation
            price:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
            currency:
              type: string
              pattern: ^[A-Z]{3}$
            valuation_date:
              type: string
              format: date
          required:
          - kind
          - price
          additionalProperties: false
        - title: name_change
          type: object
          properties:
            kind:
              type: string
              enum:
              - name_change
          required:
          - kind
          additionalProperties: false
        - title: given_ratio
          type: object
          properties:
            kind:
              type: string
              enum:
              - given_ratio
            ratio:
              type: string
              format: decimal
              pattern: ^[0-9]{1,15}(\.[0-9]{1,40})?$
          required:
          - kind
          - ratio
          additionalProperties: false
      maxItems: 20
    UnconfirmedChange:
      type: object
      properties:
        id:
          type: integer
        by:
          type: string
        at:
          type: string
          format: date-time
        summary:
          type: string
        values:
          type: array
          items:
            $ref: '#/components/schemas/ChangedValue'
          description: The first 12. Empty for series, prices and positions that are
            new.
      required:
      - at
      - by
      - id
      - summary
      - values
    VolatilityList:
      type: object
      properties:
        series:
          type: array
          items:
            $ref: '#/components/schemas/SeriesVolatility'
      required:
      - series
    WebhookDelivery:
      type: object
      properties:
        id:
          type: string
          description: As in the header `webhook-id`.
        webhook:
          type: integer
        type:
          type: string
        created_at:
          type: string
          format: date-time
        attempts:
          type: integer
        delivered_at:
          type: string
          format: date-time
          nullable: true
        next_attempt_at:
          type: string
          format: date-time
          nullable: true
        error:
          type: string
          description: Of the last attempt.
      required:
      - attempts
      - created_at
      - delivered_at
      - error
      - id
      - next_attempt_at
      - type
      - webhook
    WebhookDeliveryPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/WebhookDelivery'
        next:
          type: string
          format: uri
          nullable: true
          description: Null on the last page.
      required:
      - next
      - results
    Working:
      type: object
      properties:
        s1:
          type: string
          nullable: true
        s2:
          type: string
          nullable: true
        s3:
          type: string
          nullable: true
        right:
          type: string
          nullable: true
        share_factor:
          type: string
          nullable: true
        unrounded_ratio:
          type: string
          nullable: true
        exact_ratio:
          type: string
          nullable: true
        divisor:
          type: string
          format: decimal
        deduction:
          type: string
          format: decimal
        theoretical_lot:
          type: string
          format: decimal
      required:
      - s1
      - s2
      - s3
      - right
      - share_factor
      - unrounded_ratio
      - exact_ratio
      additionalProperties: true
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: Make a token in the portal, under your name.
