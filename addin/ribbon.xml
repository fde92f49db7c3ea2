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
        </menu>
        <menu id="scxlAddTableMenu" label="Add table" imageMso="TableInsert" size="large" keytip="A"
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
              screentip="Lane rates" supertip="Prices every lane between two kinds of place from Latitude and Longitude."/>
          <button id="scxlAddTableModes" label="Modes" onAction="ScxlPress" tag="add_table('Modes')"
              screentip="Modes" supertip="Fleets, such as Truck and Rail."/>
          <button id="scxlAddTablePeriods" label="Periods" onAction="ScxlPress" tag="add_table('Periods')"
              screentip="Periods" supertip="The periods, in time order."/>
          <button id="scxlAddTableScenarios" label="Scenarios" onAction="ScxlPress" tag="add_table('Scenarios')"
              screentip="Scenarios" supertip="Futures that may come about."/>
          <button id="scxlAddTableJudgements" label="Judgements" onAction="ScxlPress" tag="add_table('Judgements')"
              screentip="Judgements" supertip="Suppliers compared two at a time, for the supplier score."/>
          <button id="scxlAddTableRounds" label="Rounds" onAction="ScxlPress" tag="add_table('Rounds')"
              screentip="Rounds" supertip="Your verdicts on each compromise of the stem method."/>
        </menu>
        <button id="scxlBuildCostTables" label="Build cost tables" imageMso="TableDrawTable" size="large" keytip="B" onAction="ScxlPress" tag="build_cost_tables()"
            screentip="Build cost tables" supertip="Put the names typed so far along the cost matrices. Costs that you have entered stay where they are."/>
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
      </group>
      <group id="scxlSeveralObjectivesGroup" label="Several objectives">
        <button id="scxlNextRound" label="Next round" imageMso="Repeat" keytip="R" onAction="ScxlPress" tag="next_round()"
            screentip="Next round" supertip="For the stem method: apply your verdicts on the Rounds sheet, and show the next compromise."/>
        <button id="scxlTakeBackRound" label="Take back round" imageMso="Undo" keytip="U" onAction="ScxlPress" tag="take_back_round()"
            screentip="Take back round" supertip="For the stem method: go back to the compromise before. Your verdicts stay, for you to change."/>
        <button id="scxlRankSuppliers" label="Rank suppliers" imageMso="SortDescendingExcel" keytip="K" onAction="ScxlPress" tag="rank_suppliers()"
            screentip="Rank suppliers" supertip="Score suppliers from judgements on pairs. With none yet, it lays out the pairs to judge."/>
      </group>
      <group id="scxlDecideGroup" label="Decide">
        <button id="scxlStress" label="Stress test" imageMso="WhatIfAnalysisMenu" size="large" keytip="T" onAction="ScxlPress" tag="stress()"
            screentip="Stress test" supertip="Keep the sites of the plan, and see how they cope with many futures drawn from your ranges."/>
        <button id="scxlCompare" label="Compare methods" imageMso="ReviewCompareTwoVersions" size="large" keytip="P" onAction="ScxlPress" tag="compare()"
            screentip="Compare methods" supertip="Solve with every method, and try each plan under the same draws."/>
        <menu id="scxlSweepMenu" label="Sweep" imageMso="ChartTypeLineInsertGallery" size="large" keytip="W"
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
        <button id="scxlFrontier" label="Frontier" imageMso="ChartTypeXYScatterInsertGallery" size="large" keytip="F" onAction="ScxlPress" tag="frontier()"
            screentip="Frontier" supertip="Show the trade-off between the first two of the Objectives in Settings."/>
      </group>
      <group id="scxlMoreGroup" label="More">
        <button id="scxlClearResults" label="Clear results" imageMso="TableEraser" keytip="L" onAction="ScxlPress" tag="clear_results()"
            screentip="Clear results" supertip="Empty and hide the result sheets. Formulas that point at them keep working after the next solve."/>
        <button id="scxlShowHelp" label="Help" imageMso="Help" keytip="H" onAction="ScxlPress" tag="show_help()"
            screentip="Help" supertip="Open a short guide, with every table, column and setting."/>
      </group>
    </tab>
  </tabs></ribbon>
</customUI>
