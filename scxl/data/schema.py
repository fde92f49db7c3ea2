"""Every table and column, declared once.

The reader, the checks, the templates and the workbook reference all come from here.
"""

from dataclasses import replace

from scxl.data.columns import ABSENT, AXES, ONE, UNLIMITED, Column, Kind, Role, Table, Type

# fmt: off
FORMAT_VERSION = 2
OVER_TIME = ("Period", "Scenario")


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split(", ")) if text else ()


def _key(name: str, help: str, synonyms: str = "", required: bool = False) -> Column:
    return Column(name, help, synonyms=_words(synonyms), required=required)


def _value(name: str, field: str, help: str, synonyms: str = "", type: Type = Type.RANGE) -> Column:
    return Column(name, help, type, field, varies=AXES, synonyms=_words(synonyms))


def _cost(name: str, field: str, help: str, synonyms: str = "") -> Column:
    return replace(_value(name, field, help, synonyms), role=Role.COST)


def _limit(name: str, field: str, help: str, synonyms: str) -> Column:
    limit = _value(name, field, f"{help} Blank means no limit.", synonyms)
    return replace(limit, role=Role.CAPACITY, default=UNLIMITED, varies=OVER_TIME)


def _choice(name: str, field: str, help: str, choices: tuple[str, ...], synonyms: str = "") -> Column:
    spellings = tuple(_words(choice) for choice in choices)
    return Column(name, help, Type.CHOICE, field, synonyms=_words(synonyms), choices=spellings)


def _name(what: str, synonyms: str) -> Column:
    return _key("Name", f"The {what}'s name. Use the same name on every sheet.", synonyms, required=True)


YES_NO = ("no, n, false, f, 0, off, nein, non, nee, ✗", "yes, y, true, t, 1, x, on, ja, oui, si, sí, ✓, ✔")
KIND_WORDS = {
    Kind.SUPPLIER: _words("Supplier, Vendor"),
    Kind.PLANT: _words("Plant, Factory, Manufacturer, Source, Producer, Mill"),
    Kind.DC: _words("DC, Warehouse, Depot, Distribution centre, Hub, Facility"),
    Kind.CUSTOMER: _words("Customer, Market, Store, Client, Retailer, Customer zone, Shop, City"),
    Kind.COLLECTION: _words("Collection, Collection centre"),
    Kind.RECOVERY: _words("Recovery, Recovery centre"),
    Kind.RECYCLING: _words("Recycling, Recycling centre"),
}

PRODUCT = _key("Product", "Leave blank for all products.", "Product name, SKU, Item, Material, Product ID, Commodity, "
               "Article, Product code, Item name, SKU name, Goods")
PERIOD = _key("Period", "Leave blank for all periods.", "Period name, Month, Week, Year, Quarter, Date, "
              "Time period, Planning period, Fiscal year, Time bucket")
SCENARIO = _key("Scenario", "Leave blank for all scenarios.", "Scenario name")
KEYS = (PRODUCT, PERIOD, SCENARIO)
MODE = _key("Mode", "A name from Modes. Blank is a lane that uses no fleet.", "Mode name, Transport mode, Vehicle")
ID = _key("ID", "A code that other sheets may use in place of the name.", "Code")
LEVEL = _key("Level", "To choose between sizes, give the site one row per size, such as Small and Large.",
             "Size, Capacity level, Size level")

_CAPACITY_WORDS = "Max capacity, Maximum capacity, Maximum, Cap, Limit"
_UNIT_COST_WORDS = "Variable cost, Cost, Variable operating cost"
FIXED_COST = replace(
    _cost("Fixed cost", "fixed_cost", "Paid once for the whole study if the site is open.",
          "Opening cost, Open cost, Fixed operating cost, Contract cost, Fixed charge, Fixed"),
    entity="level", varies=("Scenario",))
CAPACITY = replace(
    _limit("Capacity", "capacity", "The most that the site can supply, make or receive in a period.",
           f"{_CAPACITY_WORDS}, Throughput capacity, Max throughput, Production capacity, Supply, Production, "
           "Available, Inventory, Units, Maximum throughput, Throughput limit, Max production, Maximum production, "
           "Max supply, Maximum supply, Supply capacity, Handling capacity, Max output, Maximum output"),
    entity="level")
MINIMUM = replace(
    _value("Minimum", "minimum", "The least that the site must do in a period if it is open.",
           "Min, Minimum throughput, Min throughput, Minimum capacity, Min capacity, Minimum volume, "
           "Min production, Minimum production, Min output, Minimum output", Type.EXACT),
    entity="level", varies=OVER_TIME)
UNIT_COST = _cost("Unit cost", "unit_cost", "Paid on each unit that the site supplies, makes or receives.",
                  f"{_UNIT_COST_WORDS}, Production cost, Handling cost, Processing cost, Purchase cost, "
                  "Purchase price, Manufacturing cost, Material cost, Raw material cost, Labour cost, Labor cost, "
                  "Packaging cost, Packing cost, Energy cost, Picking cost, Inbound handling cost, "
                  "Outbound handling cost")
IDLE_COST = replace(
    _cost("Idle cost", "idle_cost", "Paid on each unit of an open site's capacity that is left unused.",
          "Unused capacity cost"),
    varies=OVER_TIME)
STATUS = _choice("Status", "status", "Consider (or blank) lets scxl decide. Open and Closed decide for it.",
                 ("Consider, optional, candidate, potential, maybe", "Open, opened, must use, forced open",
                  "Closed, close, shut, exclude, excluded"), "Facility status")
MUST_USE = _choice("Must use", "must_use", "Yes is the same as Status Open.", YES_NO)
CAN_USE = replace(_choice("Can use", "can_use", "No is the same as Status Closed.", YES_NO), default=ONE)
TODAY = replace(
    _choice("Today", "today", "Yes if the site runs today, at this size. The result then shows the saving.",
            YES_NO, "Open today, Current, Existing, Baseline"),
    entity="level")
LATITUDE = replace(_value("Latitude", "latitude", "In degrees, such as 48.85. South is negative.", "Lat", Type.SIGNED),
                   default=ABSENT, varies=())
LONGITUDE = replace(LATITUDE, name="Longitude", field="longitude", synonyms=("Lon", "Long", "Lng"),
                    help="In degrees, such as 2.35. West is negative.")
HOLDING_COST = replace(
    _cost("Holding cost", "holding_cost", "Paid on each unit kept until the next period. Blank means no stock is kept.",
          "Storage cost, Stock cost, Inventory cost, Carrying cost"),
    default=ABSENT)
STORAGE = _limit("Storage capacity", "storage", "The most stock, in Volume, kept until the next period.",
                 "Stock capacity, Max stock")
SCORE = replace(_value("Score", "score", "Higher is better. Blank takes the score from Judgements.", "Rating"),
                default=ABSENT, varies=("Scenario",))
SCRAP_RATE = _value("Scrap rate", "scrap_rate", "The share sent to recycling, such as 20%. The rest is recovered.",
                    "Scrap, Scrap fraction", Type.SHARE)

TIMING = (
    replace(_cost("Operating cost", "operating_cost", "Paid for each period in which the site is open."),
            entity="level", varies=OVER_TIME),
    replace(_cost("Startup cost", "startup_cost", "Paid once on opening, unless the site runs Today at this size.",
                  "Start-up cost"), entity="level", varies=("Scenario",)),
    replace(_cost("Closing cost", "closing_cost", "Paid when a site that runs Today, or was opened, closes.",
                  "Closure cost, Shutdown cost"), varies=("Scenario",)),
    Column("Earliest period", "The first period in which the site can be open at this size.", field="earliest_period",
           entity="level"),
)
STOCK = (
    replace(_value("Opening stock", "opening_stock", "Units that are there at the start, if the site is open then.",
                   "Initial stock, Starting stock, Opening inventory, Initial inventory"),
            role=Role.CAPACITY, varies=("Product",)),
    _value("Least stock", "least_stock", "Units held at the end of each period in which the site is open.",
           "Minimum stock, Min stock, Safety stock", Type.EXACT),
)
TARIFF = Column("Tariff", "A name from Tariffs. It is paid on top of the other costs.", field="tariff",
                varies=("Product", "Period"))
SITE_CO2 = _value("CO2", "site_co2", "Emitted for each unit that the site supplies, makes or receives.", "Emissions")
GROUPS_OF = tuple(_key(name, "Those with the same entry make a group of that name.")
                  for name in ("Group", "Region", "Country"))
TOWN = (
    _key("City", "Finds the place if it has no Latitude and Longitude. Add Country, and State or Region if several "
         "towns have the name.", "Town"),
    _key("State", "The state or province of the City, such as Ohio or OH.", "Province, State code, State or province"),
    _key("Postal code", "A US ZIP code, which is more exact than the City.", "ZIP, ZIP code, Postcode, Postal"),
)
PLANE = tuple(
    replace(LATITUDE, name=name, field=name.lower(), synonyms=(f"{name} coordinate",),
            help="With X and Y, places lie on a plane, in the unit of your distances.") for name in "XY")


def _sites(kind: Kind, help: str, *extra: Column) -> Table:
    words = KIND_WORDS[kind]
    names = [f"{word}{tail}" for word in words for tail in ("", " name")]
    name = _name(kind.noun, ", ".join([*names, "Facility name", "Site", "Site name", "Location"]))
    code = replace(ID, synonyms=("Code", *(f"{word} {tail}" for word in words for tail in ("ID", "code"))))
    values = (FIXED_COST, CAPACITY, MINIMUM, UNIT_COST, IDLE_COST, STATUS, *extra, TODAY, LATITUDE, LONGITUDE)
    later = (*TIMING, TARIFF, SITE_CO2, *GROUPS_OF, *TOWN, *PLANE)
    return Table(kind.table, help, (name, LEVEL, *KEYS, *values, code, MUST_USE, CAN_USE, *later), words, kind)


_SALES = (
    replace(_value("Demand", "demand", "How much the customer needs in a period.",
                   "Quantity, Qty, Forecast, Requirement, Demand quantity, Units"), role=Role.DEMAND),
    replace(_value("Price", "price", "Earned on each unit of demand served.",
                   "Unit price, Selling price, Sales price"), role=Role.PRICE),
    replace(_cost("Shortage cost", "shortage_cost", "Paid on each unit not delivered. Blank means that all demand "
                  "must be met.", "Penalty cost, Penalty, Lost sales cost, Shortage penalty, Stockout cost"),
            default=ABSENT),
    _value("Return rate", "return_rate", "The share of demand that comes back, such as 7%.", "Returns", Type.SHARE),
)
_CUSTOMER_WORDS = ", ".join(
    [*(f"{word}{tail}" for word in KIND_WORDS[Kind.CUSTOMER] for tail in ("", " name")), "Destination", "Zone"])
_ORDERS = _words("Order, Order line, Invoice, Invoice line, Sales order, Purchase order, PO, SO, Delivery note, "
                 "Transaction, Document")
_ORDER_WORDS = ", ".join([*(f"{word}{tail}" for word in _ORDERS for tail in ("", " ID", " number", " no", " nr")),
                          "Line", "Line number", "Line item", "Order date"])


def _offers(name: str, kind: Kind, help: str, synonyms: str, *extra: Column) -> Table:
    words = [f"{word}{tail}" for word in KIND_WORDS[kind] for tail in ("", " name")]
    site = _key(kind.title, f"A name from {kind.table}.", ", ".join([*words, "Facility name", "Site", "Name"]), True)
    values = (
        replace(UNIT_COST, help="For this product, in place of the site's own Unit cost."),
        _cost("Setup cost", "setup_cost", "Paid for each period in which the site works on this product."),
        replace(_limit("Capacity", "product_capacity", "The most units of this product in a period.",
                       _CAPACITY_WORDS), varies=AXES),
        replace(_value("Capacity use", "capacity_use", "How much of the site's Capacity one unit takes. Blank is 1.",
                       "Capacity usage", Type.EXACT), default=ONE, varies=("Product", "Period")),
    )
    return Table(name, help, (site, *KEYS, *values, *extra, TARIFF, SITE_CO2), _words(synonyms), kind)


_LANE_TYPES = tuple(
    _key(f"{end} type", "Supplier, Plant, DC, Customer, Collection, Recovery or Recycling.",
         f"{other} type, {end} kind")
    for end, other in (("From", "Origin"), ("To", "Destination")))

LOADS = tuple(replace(column, entity="lane") for column in (
    replace(_limit("Load size", "load_size", "The Volume that one load carries.", "Truck size, Vehicle size"),
            help="The Volume that one load carries."),
    replace(_limit("Load weight", "load_weight", "", "Payload"), help="The Weight that one load carries."),
    replace(_value("Fill rate", "fill_rate", "How full a load gets in practice, such as 85%. Blank is 100%.",
                   "Load factor", Type.SHARE), default=ONE, varies=OVER_TIME),
    _choice("Whole loads", "whole_loads", "Yes pays for whole loads. No (or blank) pays for parts of one.", YES_NO),
    _value("CO2 rate", "co2_rate", "Emitted for each unit of Weight and of distance, such as kg per tonne-km."),
))
FREIGHT = tuple(replace(column, entity="lane") for column in (
    _cost("Rate", "rate", "Paid for each km (or mile), on what Rate per says."),
    _choice("Rate per", "rate_per", "What the Rate is paid on: unit (or blank), weight, volume or load.",
            ("unit, units", "weight", "volume", "load, loads, truck, trip")),
    replace(_cost("Cost per load", "load_cost", "Paid for each load. It needs a Load size or a Load weight."),
            varies=OVER_TIME),
    replace(_cost("Minimum charge", "minimum_charge", "The least that one load costs.", "Min charge"),
            varies=OVER_TIME),
    *LOADS,
    replace(_value("Minimum", "lane_minimum", "In a period the lane carries nothing, or at least this Volume.",
                   "Minimum volume, Minimum shipment", Type.EXACT), varies=OVER_TIME),
    _value("Duty", "duty", "A share of the product's Value, such as 4%, paid on each unit.", "Duty rate", Type.SHARE),
    replace(TARIFF, field="lane_tariff"),
    _value("CO2", "lane_co2", "Emitted for each unit shipped.", "Emissions"),
    _choice("Both ways", "", "Yes also gives the lane back, where goods may go that way.", YES_NO),
))

SUPPLIERS = _sites(Kind.SUPPLIER, "Who sells components to your plants.", SCORE)
PLANTS = _sites(Kind.PLANT, "Where goods are made.", HOLDING_COST, STORAGE, *STOCK)
DCS = _sites(Kind.DC, "Warehouses between plants and customers.", HOLDING_COST, STORAGE, *STOCK)
COLLECTION = _sites(Kind.COLLECTION, "Where returns are received and sorted.", SCRAP_RATE)
RECOVERY = _sites(Kind.RECOVERY, "Where returns are made fit to sell again.")
RECYCLING = _sites(Kind.RECYCLING, "Where scrap ends.")
CUSTOMERS = Table("Customers", "Who needs goods, and how many.", (
    _name("customer", f"{_CUSTOMER_WORDS}, Location"), *KEYS, *_SALES,
    replace(_value("Priority", "priority", "The customer's weight in the delivery time objective. Blank is 1.",
                   "Importance"), default=ONE),
    _choice("Single source", "single_source", "Yes if one site must deliver everything in a period.", YES_NO,
            "Single sourcing, Single sourced, Sole source"),
    LATITUDE, LONGITUDE, replace(ID, synonyms=("Code", "Customer ID", "Customer code")), *GROUPS_OF,
    *TOWN, *PLANE,
), KIND_WORDS[Kind.CUSTOMER], Kind.CUSTOMER, wide="Demand")
DEMAND = Table("Demand", "Demand by product, period or scenario. It replaces what Customers says.", (
    _key("Customer", "A name from Customers.", f"{_CUSTOMER_WORDS}, Name, Customer ID", True), *KEYS, *_SALES,
    _key("Order", "An order or invoice number. With this column, a customer's rows add up.", _ORDER_WORDS),
), _words("Customer demand, Forecast"), Kind.CUSTOMER, wide="Demand")
SUPPLY = _offers("Supply", Kind.SUPPLIER, "What each supplier sells. Without rows, it sells every component.",
                 "Offers, Supplier offers, Supplier capabilities")
PRODUCTION = _offers("Production", Kind.PLANT, "What each plant makes. Without rows, it makes all that customers "
                     "demand.", "Production policies", HOLDING_COST, *STOCK)
HANDLING = _offers("Handling", Kind.DC, "A DC's costs and limits for one product.", "Warehousing policies",
                   HOLDING_COST, *STOCK)
PRODUCTS = Table("Products", "Products and components.", (
    _name("product", "Product, Product name, SKU, Item, Material, Commodity, Article"),
    replace(_value("Volume", "volume", "The room that one unit takes in a lane, a fleet or stock. Blank is 1.",
                   "Unit volume", Type.EXACT), entity="product", default=ONE, varies=()),
    replace(_value("Weight", "weight", "What one unit weighs, for rates, loads and CO2. Blank is 1.", "Unit weight",
                   Type.EXACT), entity="product", default=ONE, varies=()),
    replace(_cost("Value", "value", "What one unit is worth. Duty is a share of it.", "Unit value"),
            entity="product", varies=()),
    replace(_SALES[1], field="", help="Earned on each unit served, where Customers and Demand give no Price."),
    *GROUPS_OF,
    replace(ID, synonyms=("Code", *(f"{word} {tail}" for word in ("Product", "SKU", "Item", "Material", "Article")
                                    for tail in ("ID", "code", "number", "no")))),
), _words("SKUs, Items"))
RECIPES = Table("Recipes", "What goes into each product. A component may have a recipe of its own.", (
    replace(PRODUCT, help="What is made.", required=True, synonyms=("Product name", "Parent", "Finished product")),
    _key("Component", "What goes into it.", "Component name, Part, Material, Raw material, Ingredient, Child", True),
    replace(_value("Quantity", "", "Units of the component in one unit of the product.", "Qty, Amount, Usage",
                   Type.EXACT), required=True),
), _words("BOM, Bill of materials, Bills of materials"), wide="Quantity")
LANES = Table("Lanes", "Where goods may go, one row a lane. Cost matrices are the other way to give lanes.", (
    _key("From", "Where the lane starts.", "Origin, Origin name, Source, Source name, From name, Ship from", True),
    _key("To", "Where the lane ends.", "Destination, Destination name, Dest, To name, Ship to", True),
    MODE, *KEYS,
    *(replace(column, entity="lane") for column in (
        replace(_cost("Unit cost", "lane_cost", "Paid on each unit shipped. A dash means no lane.",
                      f"{_UNIT_COST_WORDS}, Transport cost, Transportation cost, Shipping cost, Freight, "
                      "Freight cost, Toll, Toll cost, Fuel surcharge, Surcharge, Fuel cost, Insurance, Insurance cost, "
                      "Handling cost, Loading cost, Unloading cost, Production cost, Packaging cost, Delivery cost"),
                default=ABSENT, type=Type.SIGNED_RANGE),
        replace(_cost("Fixed cost", "lane_fixed_cost", "Paid for each period in which the lane is used, for all "
                      "products together.", "Fixed, Fixed charge"), varies=OVER_TIME),
        _limit("Capacity", "lane_capacity", "The most Volume in a period, for all products together.",
               f"{_CAPACITY_WORDS}, Lane capacity"),
        replace(_value("Distance", "distance", "For a Rate, Service and the delivery time. Typed one way, it serves "
                       "both. Blank takes it from Latitude and Longitude.",
                       "Transport distance, Km, Miles"), default=ABSENT),
        replace(_value("Time", "time", "The delivery time, in place of Distance / Speed.",
                       "Transport time, Transit time, Lead time, Delivery time"), default=ABSENT),
    )),
    *_LANE_TYPES, *FREIGHT,
), _words("Routes, Arcs, Links, Transportation policies, Transport, Transportation, Transport costs, Freight, "
          "Transportation costs, Freight costs, Shipping costs, Costs, Cost matrix, Lane costs"))
LANE_RATES = Table("Lane rates", "Prices every lane between two kinds of place by its distance.", (
    *(replace(column, required=True, synonyms=(column.name.split()[0], *column.synonyms),
              help="A kind of place (Supplier, Plant, DC, Customer and so on), a group or a name.")
      for column in _LANE_TYPES),
    MODE, *KEYS,
    replace(FREIGHT[0], synonyms=("Cost", "Unit cost")),
    replace(_value("Road factor", "", "Road distance over straight-line distance, such as 1.25. Blank is 1.",
                   "Circuity factor, Detour factor", Type.EXACT), default=ONE),
    replace(_value("Longest distance", "", "No lane is made that is longer than this by road. Blank means no limit.",
                   "Max distance, Maximum distance", Type.EXACT), default=UNLIMITED),
    _choice("Distance unit", "", "km (or blank) or miles.", ("km, kilometres, kilometers", "miles, mile, mi")),
    *FREIGHT[1:],
), _words("Distance rates"))
MODES = Table("Modes", "Fleets, such as Truck and Rail.", (
    _name("mode", "Mode, Mode name, Vehicle"), *KEYS,
    *(replace(column, entity="mode") for column in (
        _limit("Capacity", "mode_capacity", "The most Volume in a period, over all lanes.",
               f"{_CAPACITY_WORDS}, Fleet capacity"),
        replace(_value("Speed", "speed", "Distance covered in one unit of time.", type=Type.POSITIVE), default=ABSENT),
        _value("Deterioration", "deterioration", "The share of goods that is harmed on the way. It is an objective; "
               "it does not reduce what arrives.", "Deterioration rate, Damage rate, Spoilage"),
    )),
    *(column for column in FREIGHT if column.field in ("load_cost", "minimum_charge")), *LOADS,
), _words("Transport modes, Transportation modes, Vehicles, Fleets"))
TARIFFS = Table("Tariffs", "Prices in bands of quantity, one row a band. A lane or a site names its Tariff.", (
    _key("Tariff", "The tariff's name, on each of its rows.", "Name", True),
    *(replace(column, entity="band", varies=()) for column in (
        replace(_value("From quantity", "band_from", "Where the band starts, in a period. The first starts at 0.",
                       "From", Type.EXACT), required=True),
        _cost("Unit cost", "band_cost", "Paid on each unit in this band."),
        _cost("Fixed cost", "band_fixed_cost", "Paid for each period in which this is the band reached."),
        _choice("Applies", "incremental", "all units (or blank): the band reached prices everything. incremental: "
                "each band prices the part within it.", ("all units, all", "incremental")),
    )),
))
GROUPS = Table("Groups", "Names for sets of places or products, for use in Lanes, Lane rates, Limits and Service.", (
    _key("Group", "The group's name, on each of its rows.", required=True),
    _key("Member", "A site, a customer or a product.", required=True),
))
_FILTER = "a name, a group, or a kind such as DCs. Blank is all."
_PENALTY = replace(_cost("Penalty", "", "Paid on each unit of breach. Blank means that it must be kept."),
                   default=ABSENT)
LIMITS = Table("Limits", "Rules over several lanes or sites, one a row.", (
    _key("Name", "What to call it in the results."),
    _choice("Measure", "", "flow (or blank), weight, volume, lanes (how many are used), sites (how many of From are "
            "open) or co2.", ("flow, quantity, units", "weight", "volume", "lanes", "sites", "co2, emissions")),
    _key("From", f"Where the lanes start: {_FILTER}"),
    _key("To", f"Where the lanes end: {_FILTER}"),
    replace(PRODUCT, help="A product or a group. Blank is all."),
    replace(MODE, help="A name from Modes. Blank is all."),
    PERIOD,
    _key("For each", "Any of From, To and Product: one limit for each member, not one on their sum."),
    _choice("Over", "", "each period (or blank), or all periods together.", ("each period", "all periods")),
    *(replace(column, entity="limit", varies=()) for column in (
        replace(_value("At least", "at_least", "The least amount."), role=Role.DEMAND),
        replace(_value("At most", "at_most", "The most."), role=Role.CAPACITY, default=UNLIMITED),
        _value("Least share", "least_share", "Such as 20%, of the same measure with From and Mode left blank.",
               type=Type.SHARE),
        replace(_value("Most share", "most_share", "Such as 60%, of the same measure with From and Mode left blank.",
                       type=Type.SHARE), default=ONE),
        replace(_PENALTY, field="limit_penalty"),
    )),
))
SERVICE = Table("Service", "Promises of how near the last leg is, one a row.", (
    *(replace(column, entity="promise", varies=()) for column in (
        replace(_value("Within distance", "within_distance", "The longest last leg that counts as near.",
                       type=Type.EXACT), default=UNLIMITED),
        replace(_value("Within time", "within_time", "The slowest last leg that counts as near.", type=Type.EXACT),
                default=UNLIMITED),
        replace(_value("Share", "service_share", "The share of demand that must come from near, such as 95%.",
                       type=Type.SHARE), required=True),
        replace(_PENALTY, field="service_penalty"),
    )),
    _key("Customers", "A customer or a group. Blank is all.", "Customer"),
    replace(PRODUCT, help="A product or a group. Blank is all."),
    PERIOD,
))
PERIODS = Table("Periods", "The periods, in time order.", (_name("period", "Period, Period name, Month, Week, Date, "
                                                                         "Time period"),))
SCENARIOS = Table("Scenarios", "Futures that may come about.", (
    _name("scenario", "Scenario, Scenario name"),
    _value("Probability", "", "How likely it is, such as 20%. Together they make 100%.", "Prob, Chance, Likelihood",
           Type.SHARE),
))
JUDGEMENTS = Table("Judgements", "Suppliers compared two at a time, for the supplier score.", (
    _key("Criterion", "What they are compared on. Blank compares the criteria themselves.", "Criteria"),
    _key("Judge", "Who says so. Blank will do for one judge.", "Buyer, Decision maker"),
    _key("First", "A supplier, or a criterion.", required=True),
    _key("Second", "The one that it is compared with.", required=True),
    replace(_value("Preference", "", "How many times better First is than Second: pick words from the list, or type "
                   "3 or (2/3, 1, 3/2). Blank skips the pair.", "Judgement", Type.POSITIVE), required=True),
), _words("Judgments, Comparisons"))
ROUNDS = Table("Rounds", "Your verdicts on each compromise of the stem method.", (
    replace(_value("Round", "", "The compromise that you are judging: 1, then 2, and so on.", type=Type.EXACT),
            required=True),
    _key("Objective", "One of the objectives in Settings.", required=True),
    replace(_choice("Verdict", "", "Satisfied, or Improve.", ("Satisfied, ok, good", "Improve, unsatisfied")),
            required=True),
    _value("Give up", "", "If satisfied: how much worse it may get, in its own units (not a percentage).",
           type=Type.EXACT),
    _value("Target", "", "To improve: the value that would satisfy you.", type=Type.SIGNED),
    _value("Lowest certainty", "", "To improve: how far certainty may fall to reach the Target, such as 0.7.",
           type=Type.SHARE),
))
SHIPMENTS = Table("Shipments", "What really moved, to set the plan against. Rows add up.", (
    _key("From", "The site that sent it.", "Origin, Source, Ship from, Shipped from", True),
    _key("To", "The site or the customer that got it.", "Destination, Ship to, Shipped to, Customer", True),
    replace(_value("Quantity", "shipped", "How much. Without any Demand, what customers got is the demand.",
                   "Qty, Units, Quantity shipped", Type.SIGNED), entity="shipment", required=True),
    replace(PRODUCT, help="Needed if the study has several."),
    _key("Period", "Needed if the study has several, unless there is a Date.", "Month, Week, Year, Quarter"),
    _key("Date", "The day, which tells its period.", "Ship date, Shipment date, Delivery date"),
    replace(MODE, help="A name from Modes. Blank takes the lane with no mode, or else the cheapest."),
    replace(_value("Cost", "paid", "What was paid for its transport.", "Freight, Freight cost, Transport cost, Paid, "
                   "Freight paid, Shipping cost, Total cost", Type.SIGNED), entity="shipment"),
    *_LANE_TYPES,
), ("Shipment history", "Actual shipments", "Historical shipments"))
WHAT_IFS = Table("What-ifs", "Changes to try. Rows with the same What-if apply together, to the unchanged study.", (
    _key("What-if", "Its name, on each of its rows.", required=True),
    _key("Table", "The table to change, such as DCs, Demand, Lanes or Settings.", required=True),
    _key("Name", "A name or a group; for lanes, where they start. Blank is all."),
    _key("To", "For lanes, where they end. Blank is all."),
    replace(PRODUCT, help="A product or a group. Blank is all.", synonyms=()),
    replace(PERIOD, synonyms=()),
    _key("Column", "The column to change, such as Capacity or Status. For Settings, the setting."),
    _key("Set to", "What to type there instead, in the same unit."),
    _key("Times", "What to multiply it by, such as 1.1 for 10% more."),
    _key("Add", "What to add to it, in the same unit. It may be negative."),
))
SETTINGS = Table("Settings", "The method, and how to run it.", (
    _key("Setting", "The setting's name.", "Name, Parameter, Option, Key", True),
    _key("Value", "Blank takes the default.", required=True),
), _words("Options, Parameters"))

PLACES = dict(zip(
    Kind, (SUPPLIERS, PLANTS, DCS, CUSTOMERS, COLLECTION, RECOVERY, RECYCLING), strict=True))
AXIS_TABLES = {"Product": PRODUCTS, "Period": PERIODS, "Scenario": SCENARIOS, "Mode": MODES}
# Greenfield adds its candidates on sheets of their own, which count beside the planner's DCs and Lane rates.
GREENFIELD_DCS, GREENFIELD_RATES, STAND_IN_RATE = "Greenfield DCs", "Greenfield lane rates", 1.0
ADDED_SHEETS = {GREENFIELD_DCS.casefold(): DCS, GREENFIELD_RATES.casefold(): LANE_RATES}
# These override the values in their kind's own table.
DETAILS = (SUPPLY, PRODUCTION, HANDLING, DEMAND)
TABLES = {table.name: table for table in (
    SETTINGS, *PLACES.values(), DEMAND, PRODUCTS, RECIPES, SUPPLY, PRODUCTION, HANDLING, LANES, LANE_RATES, MODES,
    TARIFFS, GROUPS, LIMITS, SERVICE, PERIODS, SCENARIOS, JUDGEMENTS, ROUNDS, SHIPMENTS, WHAT_IFS)}
FIELDS = {column.field: column for table in TABLES.values() for column in table.columns if column.field}
# A setting that may be a range gets a cell too, when a network is prepared.
FIELDS["co2_price"] = replace(_cost("CO2 price", "co2_price", ""), entity="study", varies=())

# What format 1 lacks. Its workbooks may have sheets and columns of these names that mean something else.
NEWER_TABLES = (TARIFFS, GROUPS, LIMITS, SERVICE, SHIPMENTS, WHAT_IFS)
_NEWER_COLUMNS = {
    **{table: {column.name for column in (*TIMING, *STOCK, TARIFF, SITE_CO2, *GROUPS_OF, *TOWN, *PLANE)}
       for table in (*PLACES.values(), *DETAILS)},
    PRODUCTS: {"Weight", "Value", "Price", *(column.name for column in GROUPS_OF)},
    LANES: {column.name for column in FREIGHT},
    LANE_RATES: {column.name for column in FREIGHT[1:]},
    MODES: {column.name for column in FREIGHT},
}


def is_newer(table: Table, column: Column) -> bool:
    """Whether the table was in format 1, but without this column."""
    return column.name in _NEWER_COLUMNS.get(table, ())


NEWER_FIELDS = {"co2_price"} | {column.field for table in TABLES.values() for column in table.columns
                                if column.field and (table in NEWER_TABLES or is_newer(table, column))}

# Words for a Preference, on the triangular scale of Fallah-Tafti et al. (2012).
PREFERENCES = {
    "much better": (5 / 2, 3.0, 7 / 2), "better": (3 / 2, 2.0, 5 / 2), "about equal": (2 / 3, 1.0, 3 / 2),
    "equal": (1.0, 1.0, 1.0), "worse": (2 / 5, 1 / 2, 2 / 3), "much worse": (2 / 7, 1 / 3, 2 / 5),
}
# fmt: on
