<?xml version="1.0" encoding="UTF-8"?>
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon><tabs>
    <tab id="scxlTab" label="scxl" keytip="SX">
      <group id="scxlSetUpGroup" label="Set up">
        <menu id="scxlNewMenu" label="New" imageMso="FileNew" size="large" keytip="N"
            screentip="New" supertip="Open a blank template or an example in a new workbook.">
          <menuSeparator id="scxlNewblankHeading" title="Blank"/>
          <button id="scxlNewNetwork" label="Network" onAction="ScxlPress" tag="new('network')"
              screentip="Network" supertip="Which plants and DCs to open, and what to ship where."/>
          <button id="scxlNewAssembly" label="Assembly" onAction="ScxlPress" tag="new('assembly')"
              screentip="Assembly" supertip="Suppliers, recipes and plants, with low, likely and high shipments."/>
          <button id="scxlNewScenarios" label="Scenarios" onAction="ScxlPress" tag="new('scenarios')"
              screentip="Scenarios" supertip="One design for several futures."/>
          <button id="scxlNewClosedLoop" label="Closed loop" onAction="ScxlPress" tag="new('closed-loop')"
              screentip="Closed loop" supertip="Returns and recovery over several periods, balancing cost, supplier score and delivery time."/>
          <menuSeparator id="scxlNewexamplesHeading" title="Examples"/>
          <button id="scxlExampleIntervalTwoStage" label="interval-two-stage" onAction="ScxlPress" tag="example('interval-two-stage')"
              screentip="interval-two-stage" supertip="Two plants, three DCs and three customers, where every number is an interval."/>
          <button id="scxlExampleFuzzyDirectShipment" label="fuzzy-direct-shipment" onAction="ScxlPress" tag="example('fuzzy-direct-shipment')"
              screentip="fuzzy-direct-shipment" supertip="Two products that may go direct or through a DC, with trapezoidal costs."/>
          <button id="scxlExampleFullyFuzzyAssembly" label="fully-fuzzy-assembly" onAction="ScxlPress" tag="example('fully-fuzzy-assembly')"
              screentip="fully-fuzzy-assembly" supertip="Products assembled from bought components, with low, likely and high shipments."/>
          <button id="scxlExampleRobustScenarios" label="robust-scenarios" onAction="ScxlPress" tag="example('robust-scenarios')"
              screentip="robust-scenarios" supertip="Plants of two sizes under three scenarios, weighing cost against deterioration."/>
          <button id="scxlExampleClosedLoop" label="closed-loop" onAction="ScxlPress" tag="example('closed-loop')"
              screentip="closed-loop" supertip="Returns and recovery over three periods, with three objectives."/>
          <button id="scxlExampleSupplierRanking" label="supplier-ranking" onAction="ScxlPress" tag="example('supplier-ranking')"
              screentip="supplier-ranking" supertip="Seven suppliers compared in pairs on four criteria."/>
          <button id="scxlExampleRegionalNetwork" label="regional-network" onAction="ScxlPress" tag="example('regional-network')"
              screentip="regional-network" supertip="Five plants, 25 possible DCs, 300 customers and five products in two seasons, with lanes priced from coordinates, stock, and today's DCs marked."/>
          <button id="scxlExampleFreightAndService" label="freight-and-service" onAction="ScxlPress" tag="example('freight-and-service')"
              screentip="freight-and-service" supertip="Whole trucks, rail, a volume tariff, a service promise and CO2."/>
          <button id="scxlExampleFiveYearExpansion" label="five-year-expansion" onAction="ScxlPress" tag="example('five-year-expansion')"
              screentip="five-year-expansion" supertip="When to open, enlarge and close sites as demand grows."/>
          <button id="scxlExampleCustomerTowns" label="customer-towns" onAction="ScxlPress" tag="example('customer-towns')"
              screentip="customer-towns" supertip="Stores with only their towns and their demand, for Greenfield."/>
          <button id="scxlExampleLastYear" label="last-year-and-what-ifs" onAction="ScxlPress" tag="example('last-year-and-what-ifs')"
              screentip="last-year-and-what-ifs" supertip="Last year's shipments to set the plan against, and five what-ifs."/>
        </menu>
        <menu id="scxlAddTableMenu" label="Add table" imageMso="TableInsert" keytip="A"
            screentip="Add table" supertip="Add a sheet with the usual columns and their hints.">
          <button id="scxlAddTableSuppliers" label="Suppliers" onAction="ScxlPress" tag="add_table('Suppliers')"
              screentip="Suppliers" supertip="Who sells components to your plants."/>
          <button id="scxlAddTablePlants" label="Plants" onAction="ScxlPress" tag="add_table('Plants')"
              screentip="Plants" supertip="Where goods are made."/>
          <button id="scxlAddTableDcs" label="DCs" onAction="ScxlPress" tag="add_table('DCs')"
              screentip="DCs" supertip="Warehouses between plants and customers."/>
          <button id="scxlAddTableCustomers" label="Customers" onAction="ScxlPress" tag="add_table('Customers')"
              screentip="Customers" supertip="Who needs goods, and how many."/>
          <button id="scxlAddTableCollectionCentres" label="Collection centres" onAction="ScxlPress" tag="add_table('Collection centres')"
              screentip="Collection centres" supertip="Where returns are received and sorted."/>
          <button id="scxlAddTableRecoveryCentres" label="Recovery centres" onAction="ScxlPress" tag="add_table('Recovery centres')"
              screentip="Recovery centres" supertip="Where returns are made fit to sell again."/>
          <button id="scxlAddTableRecyclingCentres" label="Recycling centres" onAction="ScxlPress" tag="add_table('Recycling centres')"
              screentip="Recycling centres" supertip="Where scrap ends."/>
          <button id="scxlAddTableDemand" label="Demand" onAction="ScxlPress" tag="add_table('Demand')"
              screentip="Demand" supertip="Demand by product, period or scenario. It replaces what Customers says."/>
          <button id="scxlAddTableProducts" label="Products" onAction="ScxlPress" tag="add_table('Products')"
              screentip="Products" supertip="Products and components."/>
          <button id="scxlAddTableRecipes" label="Recipes" onAction="ScxlPress" tag="add_table('Recipes')"
              screentip="Recipes" supertip="What goes into each product. A component may have a recipe of its own."/>
          <button id="scxlAddTableSupply" label="Supply" onAction="ScxlPress" tag="add_table('Supply')"
              screentip="Supply" supertip="What each supplier sells. Without rows, it sells every component."/>
          <button id="scxlAddTableProduction" label="Production" onAction="ScxlPress" tag="add_table('Production')"
              screentip="Production" supertip="What each plant makes. Without rows, it makes all that customers demand."/>
          <button id="scxlAddTableHandling" label="Handling" onAction="ScxlPress" tag="add_table('Handling')"
              screentip="Handling" supertip="A DC's costs and limits for one product."/>
          <button id="scxlAddTableLanes" label="Lanes" onAction="ScxlPress" tag="add_table('Lanes')"
              screentip="Lanes" supertip="Where goods may go, one row a lane. Cost matrices are the other way to give lanes."/>
          <button id="scxlAddTableLaneRates" label="Lane rates" onAction="ScxlPress" tag="add_table('Lane rates')"
              screentip="Lane rates" supertip="Prices every lane between two kinds of place by its distance."/>
          <button id="scxlAddTableModes" label="Modes" onAction="ScxlPress" tag="add_table('Modes')"
              screentip="Modes" supertip="Fleets, such as Truck and Rail."/>
          <button id="scxlAddTableTariffs" label="Tariffs" onAction="ScxlPress" tag="add_table('Tariffs')"
              screentip="Tariffs" supertip="Prices in bands of quantity, one row a band. A lane or a site names its Tariff."/>
          <button id="scxlAddTableGroups" label="Groups" onAction="ScxlPress" tag="add_table('Groups')"
              screentip="Groups" supertip="Names for sets of places or products, for use in Lanes, Lane rates, Limits and Service."/>
          <button id="scxlAddTableLimits" label="Limits" onAction="ScxlPress" tag="add_table('Limits')"
              screentip="Limits" supertip="Rules over several lanes or sites, one a row."/>
          <button id="scxlAddTableService" label="Service" onAction="ScxlPress" tag="add_table('Service')"
              screentip="Service" supertip="Promises of how near the last leg is, one a row."/>
          <button id="scxlAddTablePeriods" label="Periods" onAction="ScxlPress" tag="add_table('Periods')"
              screentip="Periods" supertip="The periods, in time order."/>
          <button id="scxlAddTableScenarios" label="Scenarios" onAction="ScxlPress" tag="add_table('Scenarios')"
              screentip="Scenarios" supertip="Futures that may come about."/>
          <button id="scxlAddTableJudgements" label="Judgements" onAction="ScxlPress" tag="add_table('Judgements')"
              screentip="Judgements" supertip="Suppliers compared two at a time, for the supplier score."/>
          <button id="scxlAddTableRounds" label="Rounds" onAction="ScxlPress" tag="add_table('Rounds')"
              screentip="Rounds" supertip="Your verdicts on each compromise of the stem method."/>
          <button id="scxlAddTableShipments" label="Shipments" onAction="ScxlPress" tag="add_table('Shipments')"
              screentip="Shipments" supertip="What really moved. Solve then bridges from your books to the plan."/>
          <button id="scxlAddTableWhatIfs" label="What-ifs" onAction="ScxlPress" tag="add_table('What-ifs')"
              screentip="What-ifs" supertip="Changes to try side by side."/>
          <menu id="scxlAddTableDistancesMenu" label="Distances" screentip="Distances" supertip="A matrix of distances, for Lane rates to price.">
            <button id="scxlAddTableSupplierToPlantDistance" label="Supplier to Plant distance" onAction="ScxlPress" tag="add_table('Supplier to Plant distance')"
                screentip="Supplier to Plant distance" supertip="Starts with the names typed so far."/>
            <button id="scxlAddTablePlantToDcDistance" label="Plant to DC distance" onAction="ScxlPress" tag="add_table('Plant to DC distance')"
                screentip="Plant to DC distance" supertip="Starts with the names typed so far."/>
            <button id="scxlAddTableDcToCustomerDistance" label="DC to Customer distance" onAction="ScxlPress" tag="add_table('DC to Customer distance')"
                screentip="DC to Customer distance" supertip="Starts with the names typed so far."/>
            <button id="scxlAddTablePlantToCustomerDistance" label="Plant to Customer distance" onAction="ScxlPress" tag="add_table('Plant to Customer distance')"
                screentip="Plant to Customer distance" supertip="Starts with the names typed so far."/>
          </menu>
        </menu>
        <menu id="scxlAddColumnMenu" label="Add column" imageMso="TableColumnsInsertRight" keytip="O"
            screentip="Add column" supertip="Add an optional column, with its hint, to the table on this sheet. Nothing that you typed is overwritten.">
          <menu id="scxlAddColumnRowsForOneMenu" label="Rows for one" screentip="Rows for one" supertip="Make a row apply to one product, period, scenario, mode or size.">
            <button id="scxlAddColumnProduct" label="Product" onAction="ScxlPress" tag="add_column('Product')"
                screentip="Product" supertip="Leave blank for all products."/>
            <button id="scxlAddColumnPeriod" label="Period" onAction="ScxlPress" tag="add_column('Period')"
                screentip="Period" supertip="Leave blank for all periods."/>
            <button id="scxlAddColumnScenario" label="Scenario" onAction="ScxlPress" tag="add_column('Scenario')"
                screentip="Scenario" supertip="Leave blank for all scenarios."/>
            <button id="scxlAddColumnMode" label="Mode" onAction="ScxlPress" tag="add_column('Mode')"
                screentip="Mode" supertip="A name from Modes. Blank is a lane that uses no fleet."/>
            <button id="scxlAddColumnLevel" label="Level" onAction="ScxlPress" tag="add_column('Level')"
                screentip="Level" supertip="To choose between sizes, give the site one row per size, such as Small and Large."/>
            <button id="scxlAddColumnCustomers" label="Customers" onAction="ScxlPress" tag="add_column('Customers')"
                screentip="Customers" supertip="A customer or a group. Blank is all."/>
          </menu>
          <menu id="scxlAddColumnCostsMenu" label="Costs" screentip="Costs" supertip="What a site or a lane costs.">
            <button id="scxlAddColumnUnitCost" label="Unit cost" onAction="ScxlPress" tag="add_column('Unit cost')"
                screentip="Unit cost" supertip="Paid on each unit that a site handles or a lane carries."/>
            <button id="scxlAddColumnFixedCost" label="Fixed cost" onAction="ScxlPress" tag="add_column('Fixed cost')"
                screentip="Fixed cost" supertip="A site pays it once; a lane pays it in each period in which it is used."/>
            <button id="scxlAddColumnOperatingCost" label="Operating cost" onAction="ScxlPress" tag="add_column('Operating cost')"
                screentip="Operating cost" supertip="Paid for each period in which the site is open."/>
            <button id="scxlAddColumnSetupCost" label="Setup cost" onAction="ScxlPress" tag="add_column('Setup cost')"
                screentip="Setup cost" supertip="Paid for each period in which the site works on this product."/>
            <button id="scxlAddColumnIdleCost" label="Idle cost" onAction="ScxlPress" tag="add_column('Idle cost')"
                screentip="Idle cost" supertip="Paid on each unit of an open site's capacity that is left unused."/>
            <button id="scxlAddColumnTariff" label="Tariff" onAction="ScxlPress" tag="add_column('Tariff')"
                screentip="Tariff" supertip="A name from Tariffs. It is paid on top of the other costs."/>
          </menu>
          <menu id="scxlAddColumnSitesMenu" label="Sites" screentip="Sites" supertip="What a site can do, and when it opens and closes.">
            <button id="scxlAddColumnCapacity" label="Capacity" onAction="ScxlPress" tag="add_column('Capacity')"
                screentip="Capacity" supertip="The most that a site, a lane or a fleet can do in a period."/>
            <button id="scxlAddColumnMinimum" label="Minimum" onAction="ScxlPress" tag="add_column('Minimum')"
                screentip="Minimum" supertip="The least that an open site, or a lane that is used, must do in a period."/>
            <button id="scxlAddColumnCapacityUse" label="Capacity use" onAction="ScxlPress" tag="add_column('Capacity use')"
                screentip="Capacity use" supertip="How much of the site's Capacity one unit takes. Blank is 1."/>
            <button id="scxlAddColumnStatus" label="Status" onAction="ScxlPress" tag="add_column('Status')"
                screentip="Status" supertip="Consider (or blank) lets scxl decide. Open and Closed decide for it."/>
            <button id="scxlAddColumnToday" label="Today" onAction="ScxlPress" tag="add_column('Today')"
                screentip="Today" supertip="Yes if the site runs today, at this size. The result then shows the saving."/>
            <button id="scxlAddColumnStartupCost" label="Startup cost" onAction="ScxlPress" tag="add_column('Startup cost')"
                screentip="Startup cost" supertip="Paid once on opening, unless the site runs Today at this size."/>
            <button id="scxlAddColumnClosingCost" label="Closing cost" onAction="ScxlPress" tag="add_column('Closing cost')"
                screentip="Closing cost" supertip="Paid when a site that runs Today, or was opened, closes."/>
            <button id="scxlAddColumnEarliestPeriod" label="Earliest period" onAction="ScxlPress" tag="add_column('Earliest period')"
                screentip="Earliest period" supertip="The first period in which the site can be open at this size."/>
            <button id="scxlAddColumnScore" label="Score" onAction="ScxlPress" tag="add_column('Score')"
                screentip="Score" supertip="Higher is better. Blank takes the score from Judgements."/>
            <button id="scxlAddColumnScrapRate" label="Scrap rate" onAction="ScxlPress" tag="add_column('Scrap rate')"
                screentip="Scrap rate" supertip="The share sent to recycling, such as 20%. The rest is recovered."/>
          </menu>
          <menu id="scxlAddColumnStockMenu" label="Stock" screentip="Stock" supertip="For Plants, DCs, Production and Handling.">
            <button id="scxlAddColumnHoldingCost" label="Holding cost" onAction="ScxlPress" tag="add_column('Holding cost')"
                screentip="Holding cost" supertip="Paid on each unit kept until the next period. Blank means no stock is kept."/>
            <button id="scxlAddColumnStorageCapacity" label="Storage capacity" onAction="ScxlPress" tag="add_column('Storage capacity')"
                screentip="Storage capacity" supertip="The most stock, in Volume, kept until the next period. Blank means no limit."/>
            <button id="scxlAddColumnOpeningStock" label="Opening stock" onAction="ScxlPress" tag="add_column('Opening stock')"
                screentip="Opening stock" supertip="Units that are there at the start, if the site is open then."/>
            <button id="scxlAddColumnLeastStock" label="Least stock" onAction="ScxlPress" tag="add_column('Least stock')"
                screentip="Least stock" supertip="Units held at the end of each period in which the site is open."/>
          </menu>
          <menu id="scxlAddColumnCustomersAndProductsMenu" label="Customers and products" screentip="Customers and products" supertip="What is sold, and to whom.">
            <button id="scxlAddColumnDemand" label="Demand" onAction="ScxlPress" tag="add_column('Demand')"
                screentip="Demand" supertip="How much the customer needs in a period."/>
            <button id="scxlAddColumnPrice" label="Price" onAction="ScxlPress" tag="add_column('Price')"
                screentip="Price" supertip="Earned on each unit of demand served."/>
            <button id="scxlAddColumnShortageCost" label="Shortage cost" onAction="ScxlPress" tag="add_column('Shortage cost')"
                screentip="Shortage cost" supertip="Paid on each unit not delivered. Blank means that all demand must be met."/>
            <button id="scxlAddColumnSingleSource" label="Single source" onAction="ScxlPress" tag="add_column('Single source')"
                screentip="Single source" supertip="Yes if one site must deliver everything in a period."/>
            <button id="scxlAddColumnPriority" label="Priority" onAction="ScxlPress" tag="add_column('Priority')"
                screentip="Priority" supertip="The customer's weight in the delivery time objective. Blank is 1."/>
            <button id="scxlAddColumnReturnRate" label="Return rate" onAction="ScxlPress" tag="add_column('Return rate')"
                screentip="Return rate" supertip="The share of demand that comes back, such as 7%."/>
            <button id="scxlAddColumnVolume" label="Volume" onAction="ScxlPress" tag="add_column('Volume')"
                screentip="Volume" supertip="The room that one unit takes in a lane, a fleet or stock. Blank is 1."/>
            <button id="scxlAddColumnWeight" label="Weight" onAction="ScxlPress" tag="add_column('Weight')"
                screentip="Weight" supertip="What one unit weighs, for rates, loads and CO2. Blank is 1."/>
            <button id="scxlAddColumnValue" label="Value" onAction="ScxlPress" tag="add_column('Value')"
                screentip="Value" supertip="What one unit is worth. Duty is a share of it."/>
          </menu>
          <menu id="scxlAddColumnFreightMenu" label="Freight" screentip="Freight" supertip="For Lanes, Lane rates, Modes and Shipments.">
            <button id="scxlAddColumnDistance" label="Distance" onAction="ScxlPress" tag="add_column('Distance')"
                screentip="Distance" supertip="The lane's length, for rates, service promises, CO2 and delivery time."/>
            <button id="scxlAddColumnRate" label="Rate" onAction="ScxlPress" tag="add_column('Rate')"
                screentip="Rate" supertip="Paid for each km (or mile), on what Rate per says."/>
            <button id="scxlAddColumnRatePer" label="Rate per" onAction="ScxlPress" tag="add_column('Rate per')"
                screentip="Rate per" supertip="What the Rate is paid on: unit (or blank), weight, volume or load."/>
            <button id="scxlAddColumnCostPerLoad" label="Cost per load" onAction="ScxlPress" tag="add_column('Cost per load')"
                screentip="Cost per load" supertip="Paid for each load. It needs a Load size or a Load weight."/>
            <button id="scxlAddColumnMinimumCharge" label="Minimum charge" onAction="ScxlPress" tag="add_column('Minimum charge')"
                screentip="Minimum charge" supertip="The least that one load costs."/>
            <button id="scxlAddColumnLoadSize" label="Load size" onAction="ScxlPress" tag="add_column('Load size')"
                screentip="Load size" supertip="The Volume that one load carries."/>
            <button id="scxlAddColumnLoadWeight" label="Load weight" onAction="ScxlPress" tag="add_column('Load weight')"
                screentip="Load weight" supertip="The Weight that one load carries."/>
            <button id="scxlAddColumnFillRate" label="Fill rate" onAction="ScxlPress" tag="add_column('Fill rate')"
                screentip="Fill rate" supertip="How full a load gets in practice, such as 85%. Blank is 100%."/>
            <button id="scxlAddColumnWholeLoads" label="Whole loads" onAction="ScxlPress" tag="add_column('Whole loads')"
                screentip="Whole loads" supertip="Yes pays for whole loads. No (or blank) pays for parts of one."/>
            <button id="scxlAddColumnDuty" label="Duty" onAction="ScxlPress" tag="add_column('Duty')"
                screentip="Duty" supertip="A share of the product's Value, such as 4%, paid on each unit."/>
            <button id="scxlAddColumnBothWays" label="Both ways" onAction="ScxlPress" tag="add_column('Both ways')"
                screentip="Both ways" supertip="Yes also gives the lane back, where goods may go that way."/>
            <button id="scxlAddColumnTime" label="Time" onAction="ScxlPress" tag="add_column('Time')"
                screentip="Time" supertip="The delivery time, in place of Distance / Speed."/>
            <button id="scxlAddColumnSpeed" label="Speed" onAction="ScxlPress" tag="add_column('Speed')"
                screentip="Speed" supertip="Distance covered in one unit of time."/>
            <button id="scxlAddColumnDeterioration" label="Deterioration" onAction="ScxlPress" tag="add_column('Deterioration')"
                screentip="Deterioration" supertip="The share of goods that is harmed on the way. It is an objective; it does not reduce what arrives."/>
            <button id="scxlAddColumnFromType" label="From type" onAction="ScxlPress" tag="add_column('From type')"
                screentip="From type" supertip="The kind of place that the goods leave, where two places share a name."/>
            <button id="scxlAddColumnToType" label="To type" onAction="ScxlPress" tag="add_column('To type')"
                screentip="To type" supertip="The kind of place that the goods reach, where two places share a name."/>
          </menu>
          <menu id="scxlAddColumnPlacesAndGroupsMenu" label="Places and groups" screentip="Places and groups" supertip="Where a place is, and what it belongs to.">
            <button id="scxlAddColumnLatitude" label="Latitude" onAction="ScxlPress" tag="add_column('Latitude')"
                screentip="Latitude" supertip="In degrees, such as 48.85. South is negative."/>
            <button id="scxlAddColumnLongitude" label="Longitude" onAction="ScxlPress" tag="add_column('Longitude')"
                screentip="Longitude" supertip="In degrees, such as 2.35. West is negative."/>
            <button id="scxlAddColumnGroup" label="Group" onAction="ScxlPress" tag="add_column('Group')"
                screentip="Group" supertip="Those with the same entry make a group of that name."/>
            <button id="scxlAddColumnRegion" label="Region" onAction="ScxlPress" tag="add_column('Region')"
                screentip="Region" supertip="Those with the same entry make a group of that name."/>
            <button id="scxlAddColumnCountry" label="Country" onAction="ScxlPress" tag="add_column('Country')"
                screentip="Country" supertip="Those with the same entry make a group of that name."/>
            <button id="scxlAddColumnCity" label="City" onAction="ScxlPress" tag="add_column('City')"
                screentip="City" supertip="Finds the place by its town, in place of Latitude and Longitude."/>
            <button id="scxlAddColumnState" label="State" onAction="ScxlPress" tag="add_column('State')"
                screentip="State" supertip="The state or province of the City, where several towns have its name."/>
            <button id="scxlAddColumnPostalCode" label="Postal code" onAction="ScxlPress" tag="add_column('Postal code')"
                screentip="Postal code" supertip="A US ZIP code, which is more exact than the City."/>
            <button id="scxlAddColumnX" label="X" onAction="ScxlPress" tag="add_column('X')"
                screentip="X" supertip="With X and Y, places lie on a plane."/>
            <button id="scxlAddColumnY" label="Y" onAction="ScxlPress" tag="add_column('Y')"
                screentip="Y" supertip="With X and Y, places lie on a plane."/>
          </menu>
          <menu id="scxlAddColumnLimitsAndServiceMenu" label="Limits and service" screentip="Limits and service" supertip="For Limits and Service.">
            <button id="scxlAddColumnMeasure" label="Measure" onAction="ScxlPress" tag="add_column('Measure')"
                screentip="Measure" supertip="flow (or blank), weight, volume, lanes (how many are used), sites (how many of From are open) or co2."/>
            <button id="scxlAddColumnForEach" label="For each" onAction="ScxlPress" tag="add_column('For each')"
                screentip="For each" supertip="Any of From, To and Product: one limit for each member, not one on their sum."/>
            <button id="scxlAddColumnOver" label="Over" onAction="ScxlPress" tag="add_column('Over')"
                screentip="Over" supertip="each period (or blank), or all periods together."/>
            <button id="scxlAddColumnAtLeast" label="At least" onAction="ScxlPress" tag="add_column('At least')"
                screentip="At least" supertip="The least amount."/>
            <button id="scxlAddColumnAtMost" label="At most" onAction="ScxlPress" tag="add_column('At most')"
                screentip="At most" supertip="The most."/>
            <button id="scxlAddColumnLeastShare" label="Least share" onAction="ScxlPress" tag="add_column('Least share')"
                screentip="Least share" supertip="Such as 20%, of the same measure with From and Mode left blank."/>
            <button id="scxlAddColumnMostShare" label="Most share" onAction="ScxlPress" tag="add_column('Most share')"
                screentip="Most share" supertip="Such as 60%, of the same measure with From and Mode left blank."/>
            <button id="scxlAddColumnPenalty" label="Penalty" onAction="ScxlPress" tag="add_column('Penalty')"
                screentip="Penalty" supertip="Paid on each unit of breach. Blank means that it must be kept."/>
            <button id="scxlAddColumnWithinDistance" label="Within distance" onAction="ScxlPress" tag="add_column('Within distance')"
                screentip="Within distance" supertip="The longest last leg that counts as near."/>
            <button id="scxlAddColumnWithinTime" label="Within time" onAction="ScxlPress" tag="add_column('Within time')"
                screentip="Within time" supertip="The slowest last leg that counts as near."/>
          </menu>
          <menu id="scxlAddColumnEmissionsMenu" label="Emissions" screentip="Emissions" supertip="CO2 from sites and lanes.">
            <button id="scxlAddColumnCo2" label="CO2" onAction="ScxlPress" tag="add_column('CO2')"
                screentip="CO2" supertip="Emitted for each unit that a site handles or a lane carries."/>
            <button id="scxlAddColumnCo2Rate" label="CO2 rate" onAction="ScxlPress" tag="add_column('CO2 rate')"
                screentip="CO2 rate" supertip="Emitted for each unit of Weight and of distance, such as kg per tonne-km."/>
          </menu>
        </menu>
        <menu id="scxlAddSettingMenu" label="Add setting" imageMso="ControlProperties" keytip="G"
            screentip="Add setting" supertip="Add a row to Settings, with its hint. Help lists every setting.">
          <menuSeparator id="scxlAddSettingTimeHeading" title="Time"/>
          <button id="scxlAddSettingSiteTiming" label="Site timing" onAction="ScxlPress" tag="add_setting('Site timing')"
              screentip="Site timing" supertip="once chooses the sites for the whole study. by period lets them open, grow and close."/>
          <button id="scxlAddSettingDiscountRate" label="Discount rate" onAction="ScxlPress" tag="add_setting('Discount rate')"
              screentip="Discount rate" supertip="For one period, such as 8%. Each later period's money counts for that much less."/>
          <menuSeparator id="scxlAddSettingWhatCountsHeading" title="What counts"/>
          <button id="scxlAddSettingObjectives" label="Objectives" onAction="ScxlPress" tag="add_setting('Objectives')"
              screentip="Objectives" supertip="One or more of cost, deterioration, delivery time, supplier score and co2, with commas between."/>
          <button id="scxlAddSettingObjectiveWeights" label="Objective weights" onAction="ScxlPress" tag="add_setting('Objective weights')"
              screentip="Objective weights" supertip="One weight for each objective, such as 0.7, 0.3. Blank is equal."/>
          <button id="scxlAddSettingCo2Price" label="CO2 price" onAction="ScxlPress" tag="add_setting('CO2 price')"
              screentip="CO2 price" supertip="Paid on each unit of CO2. It may be a range."/>
          <menuSeparator id="scxlAddSettingHowManySitesHeading" title="How many sites"/>
          <button id="scxlAddSettingLeastDcs" label="Least DCs" onAction="ScxlPress" tag="add_setting('Least DCs')"
              screentip="Least DCs" supertip="Open at least this many DCs."/>
          <button id="scxlAddSettingMostDcs" label="Most DCs" onAction="ScxlPress" tag="add_setting('Most DCs')"
              screentip="Most DCs" supertip="Open at most this many DCs."/>
          <button id="scxlAddSettingLeastPlants" label="Least plants" onAction="ScxlPress" tag="add_setting('Least plants')"
              screentip="Least plants" supertip="Open at least this many plants."/>
          <button id="scxlAddSettingMostPlants" label="Most plants" onAction="ScxlPress" tag="add_setting('Most plants')"
              screentip="Most plants" supertip="Open at most this many plants."/>
          <menuSeparator id="scxlAddSettingRangesAndSearchHeading" title="Ranges and search"/>
          <button id="scxlAddSettingStance" label="Stance" onAction="ScxlPress" tag="add_setting('Stance')"
              screentip="Stance" supertip="Which capacities and demands to plan on. optimistic: highest capacity, lowest demand. safe: the reverse. Blank is optimistic for the interval methods, and middle for rank and budget."/>
          <button id="scxlAddSettingSpread" label="Spread" onAction="ScxlPress" tag="add_setting('Spread')"
              screentip="Spread" supertip="Widens every range about its likely value: 2 doubles it, 0 removes it."/>
          <button id="scxlAddSettingDraws" label="Draws" onAction="ScxlPress" tag="add_setting('Draws')"
              screentip="Draws" supertip="Futures to draw. Blank is 1,000 for a stress test and 200 for a comparison."/>
          <button id="scxlAddSettingSweepValues" label="Sweep values" onAction="ScxlPress" tag="add_setting('Sweep values')"
              screentip="Sweep values" supertip="What a sweep tries, such as 0, 0.5, 1. Blank tries a usual span."/>
          <button id="scxlAddSettingTimeLimit" label="Time limit" onAction="ScxlPress" tag="add_setting('Time limit')"
              screentip="Time limit" supertip="Seconds to search. The best plan found by then is kept."/>
          <button id="scxlAddSettingGap" label="Gap" onAction="ScxlPress" tag="add_setting('Gap')"
              screentip="Gap" supertip="Stop when no plan can be better by more than this share of the cost that decisions can change."/>
        </menu>
        <button id="scxlBuildCostTables" label="Build cost tables" imageMso="TableDrawTable" keytip="B" onAction="ScxlPress" tag="build_cost_tables()"
            screentip="Build cost tables" supertip="Put the names typed so far along the cost matrices. Costs that you have entered stay where they are."/>
      </group>
      <group id="scxlOwnSheetsGroup" label="Your own sheets">
        <button id="scxlDraftMapping" label="Draft mapping" imageMso="ImportExcel" keytip="D" onAction="ScxlPress" tag="draft_mapping()"
            screentip="Draft mapping" supertip="List this workbook's tables and headers on a Mapping sheet, each with a guess at what it is. Rows that you have filled stay."/>
        <menu id="scxlUseMenu" label="Use selection as" imageMso="NameCreateFromSelection" keytip="E"
            screentip="Use selection as" supertip="Say what the selected cells are. It adds one row to the Mapping sheet.">
          <button id="scxlUseSuppliers" label="Suppliers" onAction="ScxlPress" tag="use_selection('Suppliers')"
              screentip="Suppliers" supertip="Read the selected cells, headers included, as the Suppliers table."/>
          <button id="scxlUsePlants" label="Plants" onAction="ScxlPress" tag="use_selection('Plants')"
              screentip="Plants" supertip="Read the selected cells, headers included, as the Plants table."/>
          <button id="scxlUseDcs" label="DCs" onAction="ScxlPress" tag="use_selection('DCs')"
              screentip="DCs" supertip="Read the selected cells, headers included, as the DCs table."/>
          <button id="scxlUseCustomers" label="Customers" onAction="ScxlPress" tag="use_selection('Customers')"
              screentip="Customers" supertip="Read the selected cells, headers included, as the Customers table."/>
          <button id="scxlUseDemand" label="Demand" onAction="ScxlPress" tag="use_selection('Demand')"
              screentip="Demand" supertip="Read the selected cells, headers included, as the Demand table."/>
          <button id="scxlUseProducts" label="Products" onAction="ScxlPress" tag="use_selection('Products')"
              screentip="Products" supertip="Read the selected cells, headers included, as the Products table."/>
          <button id="scxlUseLanes" label="Lanes" onAction="ScxlPress" tag="use_selection('Lanes')"
              screentip="Lanes" supertip="Read the selected cells, headers included, as the Lanes table."/>
          <button id="scxlUseSupplierToPlant" label="Supplier to Plant" onAction="ScxlPress" tag="use_selection('Supplier to Plant')"
              screentip="Supplier to Plant" supertip="Read the selected cells, names included, as a matrix of costs for each unit, either way up."/>
          <button id="scxlUsePlantToDc" label="Plant to DC" onAction="ScxlPress" tag="use_selection('Plant to DC')"
              screentip="Plant to DC" supertip="Read the selected cells, names included, as a matrix of costs for each unit, either way up."/>
          <button id="scxlUsePlantToCustomer" label="Plant to Customer" onAction="ScxlPress" tag="use_selection('Plant to Customer')"
              screentip="Plant to Customer" supertip="Read the selected cells, names included, as a matrix of costs for each unit, either way up."/>
          <button id="scxlUseDcToCustomer" label="DC to Customer" onAction="ScxlPress" tag="use_selection('DC to Customer')"
              screentip="DC to Customer" supertip="Read the selected cells, names included, as a matrix of costs for each unit, either way up."/>
          <button id="scxlUseSupplierToPlantDistance" label="Supplier to Plant distance" onAction="ScxlPress" tag="use_selection('Supplier to Plant distance')"
              screentip="Supplier to Plant distance" supertip="Read the selected cells, names included, as a matrix of distances, either way up."/>
          <button id="scxlUsePlantToDcDistance" label="Plant to DC distance" onAction="ScxlPress" tag="use_selection('Plant to DC distance')"
              screentip="Plant to DC distance" supertip="Read the selected cells, names included, as a matrix of distances, either way up."/>
          <button id="scxlUsePlantToCustomerDistance" label="Plant to Customer distance" onAction="ScxlPress" tag="use_selection('Plant to Customer distance')"
              screentip="Plant to Customer distance" supertip="Read the selected cells, names included, as a matrix of distances, either way up."/>
          <button id="scxlUseDcToCustomerDistance" label="DC to Customer distance" onAction="ScxlPress" tag="use_selection('DC to Customer distance')"
              screentip="DC to Customer distance" supertip="Read the selected cells, names included, as a matrix of distances, either way up."/>
          <button id="scxlUseIgnore" label="Ignore" onAction="ScxlPress" tag="use_selection('Ignore')"
              screentip="Ignore" supertip="Leave the selected cells out."/>
          <button id="scxlUseOther" label="Something else" onAction="ScxlPress" tag="use_selection()"
              screentip="Something else" supertip="Add a row for the selected cells, and pick from the full list there."/>
        </menu>
      </group>
      <group id="scxlSolveGroup" label="Solve">
        <button id="scxlCheck" label="Check" imageMso="ErrorChecking" size="large" keytip="C" onAction="ScxlPress" tag="check()"
            screentip="Check" supertip="List problems in the input, and tell whether the results are stale."/>
        <menu id="scxlMethodMenu" label="Method" imageMso="FunctionWizard" size="large" keytip="M"
            screentip="Method" supertip="Choose what to do about uncertain numbers. It is written to the Settings sheet.">
          <button id="scxlMethodRank" label="rank" onAction="ScxlPress" tag="method('rank')"
              screentip="rank" supertip="Start here. Plans on the average of each range, then shows how low or high the cost may go."/>
          <button id="scxlMethodIntervalUc" label="interval-uc" onAction="ScxlPress" tag="method('interval-uc')"
              screentip="interval-uc" supertip="You know only lows and highs, and want to keep the worst-case cost down."/>
          <button id="scxlMethodIntervalHw" label="interval-hw" onAction="ScxlPress" tag="method('interval-hw')"
              screentip="interval-hw" supertip="You know only lows and highs, and want a cost that is easy to predict."/>
          <button id="scxlMethodFullyFuzzy" label="fully-fuzzy" onAction="ScxlPress" tag="method('fully-fuzzy')"
              screentip="fully-fuzzy" supertip="Demand is a range, and you want low, likely and high shipments to match it."/>
          <button id="scxlMethodRobust" label="robust" onAction="ScxlPress" tag="method('robust')"
              screentip="robust" supertip="You have scenarios, and must fix the shipments before you know which comes true."/>
          <button id="scxlMethodStem" label="stem" onAction="ScxlPress" tag="method('stem')"
              screentip="stem" supertip="You have several objectives, and want to steer to a compromise in rounds."/>
          <button id="scxlMethodStochastic" label="stochastic" onAction="ScxlPress" tag="method('stochastic')"
              screentip="stochastic" supertip="You have scenarios, choose sites now, and can re-route later."/>
          <button id="scxlMethodRegret" label="regret" onAction="ScxlPress" tag="method('regret')"
              screentip="regret" supertip="As stochastic, but you do not trust the probabilities."/>
          <button id="scxlMethodBudget" label="budget" onAction="ScxlPress" tag="method('budget')"
              screentip="budget" supertip="Many costs are ranges, and you expect only some of them to go wrong at once."/>
        </menu>
        <button id="scxlSolve" label="Solve" imageMso="MacroPlay" size="large" keytip="S" onAction="ScxlPress" tag="solve()"
            screentip="Solve" supertip="Find the best plan and write the result sheets. The status bar shows time, best cost and gap."/>
        <button id="scxlStop" label="Stop" imageMso="CancelRequest" size="large" keytip="X" onAction="ScxlPress" tag="stop()"
            screentip="Stop" supertip="End the search now, and keep the best plan so far."/>
        <button id="scxlReport" label="Report" imageMso="WebPagePreview" size="large" keytip="V" onAction="ScxlPress" tag="report()"
            screentip="Report" supertip="Solve, and open the plan in your browser: one file with a map, to print or mail."/>
      </group>
      <group id="scxlAskGroup" label="Ask">
        <menu id="scxlGreenfieldMenu" label="Greenfield" imageMso="OutlookGlobe" size="large" keytip="I"
            screentip="Greenfield" supertip="Where should the DCs be? It needs only your customers' towns and demand.">
          <button id="scxlGreenfield" label="Find sites" onAction="ScxlPress" tag="greenfield()"
              screentip="Find sites" supertip="The best places for 1 to 8 sites, or as the Greenfield settings say."/>
          <button id="scxlAddCandidates" label="Add them as candidate DCs" onAction="ScxlPress" tag="add_candidates()"
              screentip="Add them as candidate DCs" supertip="Put the sites on a sheet of DCs, with lane rates, ready for Solve."/>
          <menuSeparator id="scxlGreenfieldSettingsHeading" title="Settings"/>
          <button id="scxlAddSettingGreenfieldSites" label="Greenfield sites" onAction="ScxlPress" tag="add_setting('Greenfield sites')"
              screentip="Greenfield sites" supertip="How many sites to place, such as 3 or 1..8."/>
          <button id="scxlAddSettingGreenfieldDistance" label="Greenfield distance" onAction="ScxlPress" tag="add_setting('Greenfield distance')"
              screentip="Greenfield distance" supertip="How near is near, such as 300 or 200 miles."/>
          <button id="scxlAddSettingGreenfieldShare" label="Greenfield share" onAction="ScxlPress" tag="add_setting('Greenfield share')"
              screentip="Greenfield share" supertip="The share of demand that must be near. Find sites then looks for the fewest."/>
          <button id="scxlAddSettingInboundWeight" label="Inbound weight" onAction="ScxlPress" tag="add_setting('Inbound weight')"
              screentip="Inbound weight" supertip="How much the way from the nearest plant counts."/>
        </menu>
        <button id="scxlWhatIf" label="What-ifs" imageMso="PivotTableEnableWhatIfAnalysis" size="large" keytip="Q" onAction="ScxlPress" tag="what_if()"
            screentip="What-ifs" supertip="Solve each change on the What-ifs sheet, side by side with the unchanged study."/>
        <button id="scxlOutages" label="Outages" imageMso="HighImportance" size="large" keytip="Z" onAction="ScxlPress" tag="outages()"
            screentip="Outages" supertip="Lose each open site in turn, and rank them by the demand unserved and the extra cost."/>
      </group>
      <group id="scxlSeveralObjectivesGroup" label="Several objectives">
        <button id="scxlNextRound" label="Next round" imageMso="Repeat" keytip="R" onAction="ScxlPress" tag="next_round()"
            screentip="Next round" supertip="For the stem method: apply your verdicts on the Rounds sheet, and show the next compromise."/>
        <button id="scxlTakeBackRound" label="Take back round" imageMso="Undo" keytip="U" onAction="ScxlPress" tag="take_back_round()"
            screentip="Take back round" supertip="For the stem method: go back to the compromise before. Your verdicts stay, for you to change."/>
        <button id="scxlFrontier" label="Frontier" imageMso="ChartTypeXYScatterInsertGallery" keytip="F" onAction="ScxlPress" tag="frontier()"
            screentip="Frontier" supertip="Show the trade-off between the first two of the Objectives in Settings."/>
      </group>
      <group id="scxlDecideGroup" label="Risk">
        <button id="scxlStress" label="Stress test" imageMso="WhatIfAnalysisMenu" keytip="T" onAction="ScxlPress" tag="stress()"
            screentip="Stress test" supertip="Keep the sites of the plan, and see how they cope with many futures drawn from your ranges."/>
        <button id="scxlCompare" label="Compare methods" imageMso="ReviewCompareTwoVersions" keytip="P" onAction="ScxlPress" tag="compare()"
            screentip="Compare methods" supertip="Solve with every method, and try each plan under the same draws."/>
        <menu id="scxlSweepMenu" label="Sweep" imageMso="ChartTypeLineInsertGallery" keytip="W"
            screentip="Sweep" supertip="Solve for each value of a setting. To choose the values, add Sweep values to Settings.">
          <button id="scxlSweepWeight" label="Weight" onAction="ScxlPress" tag="sweep('Weight')"
              screentip="Weight" supertip="From 0 to 1, for the interval methods and robust."/>
          <button id="scxlSweepRiskWeight" label="Risk weight" onAction="ScxlPress" tag="sweep('Risk weight')"
              screentip="Risk weight" supertip="How much robust minds swings between scenarios."/>
          <button id="scxlSweepCertainty" label="Certainty" onAction="ScxlPress" tag="sweep('Certainty')"
              screentip="Certainty" supertip="From 0 to 1, for stem."/>
          <button id="scxlSweepSpread" label="Spread" onAction="ScxlPress" tag="sweep('Spread')"
              screentip="Spread" supertip="Narrow or widen every range."/>
          <button id="scxlSweepStance" label="Stance" onAction="ScxlPress" tag="sweep('Stance')"
              screentip="Stance" supertip="Optimistic, middle and safe."/>
          <button id="scxlSweepBudget" label="Budget" onAction="ScxlPress" tag="sweep('Budget')"
              screentip="Budget" supertip="How many costs go wrong at once."/>
          <button id="scxlSweepCvarWeight" label="CVaR weight" onAction="ScxlPress" tag="sweep('CVaR weight')"
              screentip="CVaR weight" supertip="How much stochastic minds the worst scenarios."/>
          <button id="scxlSweepMostDcs" label="Most DCs" onAction="ScxlPress" tag="sweep('Most DCs')"
              screentip="Most DCs" supertip="What each further DC is worth."/>
          <button id="scxlSweep" label="The one named in Settings" onAction="ScxlPress" tag="sweep()"
              screentip="The one named in Settings" supertip="Sweeps the setting that Sweep setting names."/>
        </menu>
      </group>
      <group id="scxlMoreGroup" label="More">
        <button id="scxlRankSuppliers" label="Rank suppliers" imageMso="SortDescendingExcel" keytip="K" onAction="ScxlPress" tag="rank_suppliers()"
            screentip="Rank suppliers" supertip="Score suppliers from judgements on pairs. With none yet, it lays out the pairs to judge."/>
        <button id="scxlClearResults" label="Clear results" imageMso="TableEraser" keytip="L" onAction="ScxlPress" tag="clear_results()"
            screentip="Clear results" supertip="Empty and hide the result sheets. Formulas that point at them keep working after the next solve."/>
        <button id="scxlShowHelp" label="Help" imageMso="Help" keytip="H" onAction="ScxlPress" tag="show_help()"
            screentip="Help" supertip="Open a short guide, with every table, column and setting."/>
      </group>
    </tab>
  </tabs></ribbon>
</customUI>
