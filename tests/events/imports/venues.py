"""A made-up share on each of the four ready-made markets outside the euro area, on 21 December 2026."""

from decimal import Decimal

from events.services.markets import READY_MARKETS, add_ready_market

KAVERI, BRIXTON, WARATAH = "QS000DEMO063", "QS000DEMO071", "QS000DEMO089"
OLD = (
    "INSTRUMENT,SYMBOL,EXPIRY_DT,STRIKE_PR,OPTION_TYP,OPEN,HIGH,LOW,CLOSE,SETTLE_PR,CONTRACTS,VAL_INLAKH,OPEN_INT,"
    "CHG_IN_OI,TIMESTAMP,"
)
UDIFF = (
    "TradDt,BizDt,Sgmt,Src,FinInstrmTp,FinInstrmId,ISIN,TckrSymb,SctySrs,XpryDt,FininstrmActlXpryDt,StrkPric,OptnTp,"
    "FinInstrmNm,OpnPric,HghPric,LwPric,ClsPric,LastPric,PrvsClsgPric,UndrlygPric,SttlmPric,OpnIntrst,ChngInOpnIntrst,"
    "TtlTradgVol,TtlTrfVal,TtlNbOfTxsExctd,SsnId,NewBrdLotQty,Rmks,Rsvd1,Rsvd2,Rsvd3,Rsvd4"
)
_INSTRUMENTS = {"STF": "FUTSTK", "STO": "OPTSTK", "IDF": "FUTIDX", "IDO": "OPTIDX"}
# The kind of instrument, symbol, expiry, strike, type, settlement price, open interest in shares, and lot.
ROWS = [
    ("IDF", "NIFTY", "2026-12-29", "", "", "26010.40", 130000, 65),
    ("STF", "K&V", "2026-12-29", "", "", "801.35", 350000, 700),
    ("STF", "K&V", "2027-02-23", "", "", "809.90", 1050, 350),
    ("STF", "NFM", "2026-12-29", "", "", "55.10", 9000, 9000),
    ("IDO", "NIFTY", "2026-12-29", "26000", "CE", "140.25", 6500, 65),
    ("STO", "K&V", "2026-12-29", "800", "CE", "12.45", 14000, 700),
    ("STO", "K&V", "2026-12-29", "800", "PE", "11.20", 2100, 700),
]


def set_up(desk):
    for name in ("occ", "asx", "nse", "ice"):
        market = add_ready_market(ready=READY_MARKETS[name], **desk.acting(desk.administrator))
        desk.markets[market.code] = market
    desk.at("2026-12-21 23:30")
    kaveri = desk.listing("MUM", "Kaveri & Vaigai Ltd", KAVERI, "XNSE", currency="INR")
    desk.contract(kaveri, "KV", standard_lot=Decimal(700), exercise="european")
    desk.contract(kaveri, "KV-F", "future", standard_lot=Decimal(700))
    brixton = desk.listing("CHI", "Brixton Tools Inc", BRIXTON, "XNAS", currency="USD")
    desk.contract(brixton, "BXT")
    desk.contract(brixton, "BXT1", standard_lot=Decimal(150))
    desk.contract(desk.listing("SYD", "Waratah Ore Ltd", WARATAH, "XASX", currency="AUD", price_name="vwap"), "WOL")
    # Its code is also a symbol in India.
    desk.contract(desk.listing("FRA", "Norrfeld Maschinenbau AG", "QS000DEMO030", "XETR"), "NFM", "future")
    desk.member_user("ALPHA")


def old_layout(rows=ROWS, on="21-DEC-2026"):
    months = {"2026-12-29": "29-Dec-2026", "2027-02-23": "23-Feb-2027"}
    lines = (
        f"{_INSTRUMENTS[kind]},{symbol},{months[expiry]},{strike or 0},{type_ or 'XX'},"
        f"0,0,0,7.5,{price},0,0,{held},0,{on},"
        for kind, symbol, expiry, strike, type_, price, held, _ in rows
    )
    return "\n".join([OLD, *lines, ""])


def udiff(rows=ROWS, on="2026-12-21"):
    lines = (
        f"{on},{on},FO,NSE,{kind},4711,,{symbol},,{expiry},{expiry},{strike},{type_},{symbol}26DEC,0.00,0.00,0.00,7.50,"
        f"7.50,7.40,800.00,{price},{held},0,0,0.00,0,F1,{lot},,,,,"
        for kind, symbol, expiry, strike, type_, price, held, lot in rows
    )
    return "\n".join([UDIFF, *lines, ""])
