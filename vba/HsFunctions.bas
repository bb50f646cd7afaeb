Attribute VB_Name = "HsFunctions"
' Generated from the declarations by hydrosheet.hosts.excel.wrappers. Do not edit.
' Every argument is Optional here, so that Python can say which required one is missing.
Option Explicit

Public Function AIRLIFT_SUBMERGENCE(Optional lift, Optional depth, Optional units) As Variant
Attribute AIRLIFT_SUBMERGENCE.VB_Description = "Submergence of an air-lift pump. It needs 0.25 to work at all, and is best near 0.7."
Attribute AIRLIFT_SUBMERGENCE.VB_ProcData.VB_Invoke_Func = " \n33"
    AIRLIFT_SUBMERGENCE = HsCall(Array("AIRLIFT_SUBMERGENCE", lift, depth, units))
End Function

Public Function ATMOSPHERIC_PRESSURE(Optional altitude, Optional units) As Variant
Attribute ATMOSPHERIC_PRESSURE.VB_Description = "Mean pressure of the air at an altitude. Weather moves it by about 3 % either way."
Attribute ATMOSPHERIC_PRESSURE.VB_ProcData.VB_Invoke_Func = " \n24"
    ATMOSPHERIC_PRESSURE = HsCall(Array("ATMOSPHERIC_PRESSURE", altitude, units))
End Function

Public Function BAR_SHAPE_FACTOR(Optional shape) As Variant
Attribute BAR_SHAPE_FACTOR.VB_Description = "Shape factor of a screen's bars, for HEADLOSS_KIRSCHMER."
Attribute BAR_SHAPE_FACTOR.VB_ProcData.VB_Invoke_Func = " \n27"
    BAR_SHAPE_FACTOR = HsCall(Array("BAR_SHAPE_FACTOR", shape))
End Function

Public Function BASIN_VOLUME(Optional shape, Optional depth, Optional length, Optional width, _
        Optional units, Optional side_slope) As Variant
Attribute BASIN_VOLUME.VB_Description = "Volume of water in a basin of regular shape, or in a level pipe, at a depth."
Attribute BASIN_VOLUME.VB_ProcData.VB_Invoke_Func = " \n22"
    BASIN_VOLUME = HsCall(Array("BASIN_VOLUME", shape, depth, length, width, units, side_slope))
End Function

Public Function BAZIN_GAMMA(Optional wall) As Variant
Attribute BAZIN_GAMMA.VB_Description = "Bazin's roughness coefficient gamma of a wall or a kind of sewer."
Attribute BAZIN_GAMMA.VB_ProcData.VB_Invoke_Func = " \n27"
    BAZIN_GAMMA = HsCall(Array("BAZIN_GAMMA", wall))
End Function

Public Function BAZIN_Q(Optional area, Optional hydraulic_radius, Optional slope, Optional gamma, _
        Optional units) As Variant
Attribute BAZIN_Q.VB_Description = "Uniform flow in a channel or sewer by Chezy's formula with Bazin's coefficient."
Attribute BAZIN_Q.VB_ProcData.VB_Invoke_Func = " \n29"
    BAZIN_Q = HsCall(Array("BAZIN_Q", area, hydraulic_radius, slope, gamma, units))
End Function

Public Function BEND_THRUST(Optional pressure, Optional diameter, Optional angle, Optional units, _
        Optional flow, Optional density) As Variant
Attribute BEND_THRUST.VB_Description = "Resultant force on a bend, for its anchor block."
Attribute BEND_THRUST.VB_ProcData.VB_Invoke_Func = " \n30"
    BEND_THRUST = HsCall(Array("BEND_THRUST", pressure, diameter, angle, units, flow, density))
End Function

Public Function BERNOULLI_HEAD(Optional elevation, Optional pressure, Optional velocity, _
        Optional units, Optional density, Optional gravity) As Variant
Attribute BERNOULLI_HEAD.VB_Description = "Total head at a point: its level, pressure head and velocity head."
Attribute BERNOULLI_HEAD.VB_ProcData.VB_Invoke_Func = " \n32"
    BERNOULLI_HEAD = HsCall(Array("BERNOULLI_HEAD", elevation, pressure, velocity, units, density, _
        gravity))
End Function

Public Function BERNOULLI_PRESSURE(Optional head, Optional elevation, Optional velocity, _
        Optional units, Optional density, Optional gravity) As Variant
Attribute BERNOULLI_PRESSURE.VB_Description = "Pressure at a point of known total head: the head upstream, less the losses on the way."
Attribute BERNOULLI_PRESSURE.VB_ProcData.VB_Invoke_Func = " \n32"
    BERNOULLI_PRESSURE = HsCall(Array("BERNOULLI_PRESSURE", head, elevation, velocity, units, _
        density, gravity))
End Function

Public Function BLASIUS_F(Optional reynolds, Optional constant) As Variant
Attribute BLASIUS_F.VB_Description = "Darcy friction factor of a smooth pipe, by Blasius."
Attribute BLASIUS_F.VB_ProcData.VB_Invoke_Func = " \n32"
    BLASIUS_F = HsCall(Array("BLASIUS_F", reynolds, constant))
End Function

Public Function BULK_MODULUS(Optional pressure_1, Optional volume_1, Optional pressure_2, _
        Optional volume_2, Optional units) As Variant
Attribute BULK_MODULUS.VB_Description = "Bulk modulus of a liquid from its volume at two pressures. Compressibility is 1 over it."
Attribute BULK_MODULUS.VB_ProcData.VB_Invoke_Func = " \n24"
    BULK_MODULUS = HsCall(Array("BULK_MODULUS", pressure_1, volume_1, pressure_2, volume_2, units))
End Function

Public Function CAQUOT_ASSEMBLY(Optional basins, Optional arrangement, Optional a, Optional b, _
        Optional units, Optional output, Optional correction, Optional parallel_length) As Variant
Attribute CAQUOT_ASSEMBLY.VB_Description = "Peak flow of catchments in series or in parallel, by Caquot's equivalent basin."
Attribute CAQUOT_ASSEMBLY.VB_ProcData.VB_Invoke_Func = " \n35"
    CAQUOT_ASSEMBLY = HsCall(Array("CAQUOT_ASSEMBLY", basins, arrangement, a, b, units, output, _
        correction, parallel_length))
End Function

Public Function CAQUOT_CORRECTION(Optional elongation, Optional b, Optional correction) As Variant
Attribute CAQUOT_CORRECTION.VB_Description = "Factor by which Caquot's flow is multiplied for an elongation other than 2."
Attribute CAQUOT_CORRECTION.VB_ProcData.VB_Invoke_Func = " \n35"
    CAQUOT_CORRECTION = HsCall(Array("CAQUOT_CORRECTION", elongation, b, correction))
End Function

Public Function CAQUOT_ELONGATION(Optional area, Optional length, Optional units) As Variant
Attribute CAQUOT_ELONGATION.VB_Description = "Elongation of a catchment: its longest flow path over the side of a square of its area."
Attribute CAQUOT_ELONGATION.VB_ProcData.VB_Invoke_Func = " \n35"
    CAQUOT_ELONGATION = HsCall(Array("CAQUOT_ELONGATION", area, length, units))
End Function

Public Function CAQUOT_Q(Optional area, Optional slope, Optional runoff, Optional a, Optional b, _
        Optional units, Optional length, Optional correction) As Variant
Attribute CAQUOT_Q.VB_Description = "Peak storm flow from an urban catchment by Caquot's formula."
Attribute CAQUOT_Q.VB_ProcData.VB_Invoke_Func = " \n35"
    CAQUOT_Q = HsCall(Array("CAQUOT_Q", area, slope, runoff, a, b, units, length, correction))
End Function

Public Function CAQUOT_TIME(Optional area, Optional slope, Optional flow, Optional units, _
        Optional length) As Variant
Attribute CAQUOT_TIME.VB_Description = "Time of concentration of an urban catchment in Caquot's model."
Attribute CAQUOT_TIME.VB_ProcData.VB_Invoke_Func = " \n35"
    CAQUOT_TIME = HsCall(Array("CAQUOT_TIME", area, slope, flow, units, length))
End Function

Public Function CHANNEL_GEOMETRY(Optional shape, Optional depth, Optional width, Optional output, _
        Optional units, Optional side_slope, Optional height) As Variant
Attribute CHANNEL_GEOMETRY.VB_Description = "Wetted area, perimeter, hydraulic radius or top width of a section at a depth."
Attribute CHANNEL_GEOMETRY.VB_ProcData.VB_Invoke_Func = " \n29"
    CHANNEL_GEOMETRY = HsCall(Array("CHANNEL_GEOMETRY", shape, depth, width, output, units, _
        side_slope, height))
End Function

Public Function COLEBROOK_F(Optional reynolds, Optional relative_roughness, Optional regime, _
        Optional constant) As Variant
Attribute COLEBROOK_F.VB_Description = "Darcy friction factor from the Colebrook-White equation, to machine precision."
Attribute COLEBROOK_F.VB_ProcData.VB_Invoke_Func = " \n32"
    COLEBROOK_F = HsCall(Array("COLEBROOK_F", reynolds, relative_roughness, regime, constant))
End Function

Public Function COMPOSITE_CURVE_NUMBER(Optional areas, Optional curve_numbers, Optional impervious, _
        Optional unconnected) As Variant
Attribute COMPOSITE_CURVE_NUMBER.VB_Description = "Curve number of a catchment of several covers, with any impervious area."
Attribute COMPOSITE_CURVE_NUMBER.VB_ProcData.VB_Invoke_Func = " \n35"
    COMPOSITE_CURVE_NUMBER = HsCall(Array("COMPOSITE_CURVE_NUMBER", areas, curve_numbers, impervious, _
        unconnected))
End Function

Public Function CONVOLVE_HYDROGRAPH(Optional runoff, Optional ordinates) As Variant
Attribute CONVOLVE_HYDROGRAPH.VB_Description = "Hydrograph from a series of runoff depths and a unit hydrograph of your own."
Attribute CONVOLVE_HYDROGRAPH.VB_ProcData.VB_Invoke_Func = " \n35"
    CONVOLVE_HYDROGRAPH = HsCall(Array("CONVOLVE_HYDROGRAPH", runoff, ordinates))
End Function

Public Function CRITICAL_DEPTH(Optional shape, Optional flow, Optional width, Optional units, _
        Optional side_slope, Optional gravity, Optional height) As Variant
Attribute CRITICAL_DEPTH.VB_Description = "Depth at which a flow has the minimum specific energy, and a Froude number of 1."
Attribute CRITICAL_DEPTH.VB_ProcData.VB_Invoke_Func = " \n29"
    CRITICAL_DEPTH = HsCall(Array("CRITICAL_DEPTH", shape, flow, width, units, side_slope, gravity, _
        height))
End Function

Public Function CRITICAL_STORM(Optional durations, Optional intensities, Optional runoff, _
        Optional area, Optional units, Optional release, Optional concentration, Optional pond, _
        Optional output) As Variant
Attribute CRITICAL_STORM.VB_Description = "The duration of steady rain that fills a pond most, and the storage that it needs."
Attribute CRITICAL_STORM.VB_ProcData.VB_Invoke_Func = " \n22"
    CRITICAL_STORM = HsCall(Array("CRITICAL_STORM", durations, intensities, runoff, area, units, _
        release, concentration, pond, output))
End Function

Public Function CULVERT_HEADWATER(Optional flow, Optional shape, Optional rise, Optional length, _
        Optional slope, Optional n, Optional inlet, Optional units, Optional tailwater, _
        Optional span, Optional barrels, Optional output, Optional entrance_loss) As Variant
Attribute CULVERT_HEADWATER.VB_Description = "Depth of water above a culvert's inlet invert: the greater of inlet and outlet control."
Attribute CULVERT_HEADWATER.VB_ProcData.VB_Invoke_Func = " \n20"
    CULVERT_HEADWATER = HsCall(Array("CULVERT_HEADWATER", flow, shape, rise, length, slope, n, inlet, _
        units, tailwater, span, barrels, output, entrance_loss))
End Function

Public Function CULVERT_RATING(Optional flows, Optional shape, Optional rise, Optional length, _
        Optional slope, Optional n, Optional inlet, Optional units, Optional span, Optional barrels, _
        Optional road_height, Optional road_length, Optional road_coefficient, _
        Optional entrance_loss) As Variant
Attribute CULVERT_RATING.VB_Description = "Rating of a culvert: for each flow the headwater, its control, and the flow over the road."
Attribute CULVERT_RATING.VB_ProcData.VB_Invoke_Func = " \n20"
    CULVERT_RATING = HsCall(Array("CULVERT_RATING", flows, shape, rise, length, slope, n, inlet, _
        units, span, barrels, road_height, road_length, road_coefficient, entrance_loss))
End Function

Public Function CURVE_NUMBER(Optional cover, Optional soil) As Variant
Attribute CURVE_NUMBER.VB_Description = "Runoff curve number of a cover on a hydrologic soil group."
Attribute CURVE_NUMBER.VB_ProcData.VB_Invoke_Func = " \n27"
    CURVE_NUMBER = HsCall(Array("CURVE_NUMBER", cover, soil))
End Function

Public Function CURVE_VALUE(Optional known_x, Optional known_y, Optional x) As Variant
Attribute CURVE_VALUE.VB_Description = "Read a curve that is given as points, such as a pump's efficiency. It never extrapolates."
Attribute CURVE_VALUE.VB_ProcData.VB_Invoke_Func = " \n27"
    CURVE_VALUE = HsCall(Array("CURVE_VALUE", known_x, known_y, x))
End Function

Public Function DEMAND_AVERAGE(Optional population, Optional unit_demand_, Optional units, _
        Optional loss_factor) As Variant
Attribute DEMAND_AVERAGE.VB_Description = "Average demand of a population. UNIT_DEMAND looks up the demand of each user."
Attribute DEMAND_AVERAGE.VB_ProcData.VB_Invoke_Func = " \n21"
    DEMAND_AVERAGE = HsCall(Array("DEMAND_AVERAGE", population, unit_demand_, units, loss_factor))
End Function

Public Function DEMAND_DESIGN(Optional peak_hour, Optional peak_day, Optional fire, Optional units) As Variant
Attribute DEMAND_DESIGN.VB_Description = "Design flow for pumps and distribution pipes."
Attribute DEMAND_DESIGN.VB_ProcData.VB_Invoke_Func = " \n21"
    DEMAND_DESIGN = HsCall(Array("DEMAND_DESIGN", peak_hour, peak_day, fire, units))
End Function

Public Function DEMAND_FIRE(Optional population, Optional units) As Variant
Attribute DEMAND_FIRE.VB_Description = "Fire flow for a town, from its population."
Attribute DEMAND_FIRE.VB_ProcData.VB_Invoke_Func = " \n21"
    DEMAND_FIRE = HsCall(Array("DEMAND_FIRE", population, units))
End Function

Public Function DEMAND_PEAK_DAY(Optional average, Optional day_factor, Optional units, _
        Optional loss_factor) As Variant
Attribute DEMAND_PEAK_DAY.VB_Description = "Demand on the peak day, for which sources, treatment and storage are sized."
Attribute DEMAND_PEAK_DAY.VB_ProcData.VB_Invoke_Func = " \n21"
    DEMAND_PEAK_DAY = HsCall(Array("DEMAND_PEAK_DAY", average, day_factor, units, loss_factor))
End Function

Public Function DEMAND_PEAK_HOUR(Optional peak_day, Optional population, Optional units, _
        Optional alpha) As Variant
Attribute DEMAND_PEAK_HOUR.VB_Description = "Demand in the peak hour of the peak day, for which a network is sized."
Attribute DEMAND_PEAK_HOUR.VB_ProcData.VB_Invoke_Func = " \n21"
    DEMAND_PEAK_HOUR = HsCall(Array("DEMAND_PEAK_HOUR", peak_day, population, units, alpha))
End Function

Public Function DESIGN_CRITERIA(Optional source, Optional units) As Variant
Attribute DESIGN_CRITERIA.VB_Description = "Every design criterion that a source states, with its unit."
Attribute DESIGN_CRITERIA.VB_ProcData.VB_Invoke_Func = " \n27"
    DESIGN_CRITERIA = HsCall(Array("DESIGN_CRITERIA", source, units))
End Function

Public Function DESIGN_CRITERION(Optional source, Optional criterion, Optional units) As Variant
Attribute DESIGN_CRITERION.VB_Description = "One design criterion from a named source. DESIGN_CRITERIA lists all that a source has."
Attribute DESIGN_CRITERION.VB_ProcData.VB_Invoke_Func = " \n27"
    DESIGN_CRITERION = HsCall(Array("DESIGN_CRITERION", source, criterion, units))
End Function

Public Function DESIGN_PERIOD(Optional component) As Variant
Attribute DESIGN_PERIOD.VB_Description = "Years for which a part of a water supply is designed."
Attribute DESIGN_PERIOD.VB_ProcData.VB_Invoke_Func = " \n27"
    DESIGN_PERIOD = HsCall(Array("DESIGN_PERIOD", component))
End Function

Public Function DESIGN_STORM(Optional durations, Optional intensities, Optional duration, _
        Optional step, Optional units, Optional peak) As Variant
Attribute DESIGN_STORM.VB_Description = "Design storm by alternating blocks, from one return period of an IDF table."
Attribute DESIGN_STORM.VB_ProcData.VB_Invoke_Func = " \n34"
    DESIGN_STORM = HsCall(Array("DESIGN_STORM", durations, intensities, duration, step, units, peak))
End Function

Public Function DIAMETER_DARCY(Optional flow, Optional headloss, Optional length, Optional f, _
        Optional units, Optional convention, Optional minor_k, Optional gravity) As Variant
Attribute DIAMETER_DARCY.VB_Description = "Diameter that carries a flow with a given head loss and friction factor."
Attribute DIAMETER_DARCY.VB_ProcData.VB_Invoke_Func = " \n32"
    DIAMETER_DARCY = HsCall(Array("DIAMETER_DARCY", flow, headloss, length, f, units, convention, _
        minor_k, gravity))
End Function

Public Function DIAMETER_DW(Optional flow, Optional headloss, Optional length, Optional roughness, _
        Optional units, Optional viscosity, Optional minor_k, Optional gravity) As Variant
Attribute DIAMETER_DW.VB_Description = "Diameter that carries a flow with a given head loss, by Darcy-Weisbach and Colebrook."
Attribute DIAMETER_DW.VB_ProcData.VB_Invoke_Func = " \n32"
    DIAMETER_DW = HsCall(Array("DIAMETER_DW", flow, headloss, length, roughness, units, viscosity, _
        minor_k, gravity))
End Function

Public Function DIAMETER_HW(Optional flow, Optional headloss, Optional length, Optional c, _
        Optional units, Optional minor_k, Optional constant, Optional flow_exponent, _
        Optional diameter_exponent) As Variant
Attribute DIAMETER_HW.VB_Description = "Diameter that carries a flow with a given head loss, by Hazen-Williams."
Attribute DIAMETER_HW.VB_ProcData.VB_Invoke_Func = " \n32"
    DIAMETER_HW = HsCall(Array("DIAMETER_HW", flow, headloss, length, c, units, minor_k, constant, _
        flow_exponent, diameter_exponent))
End Function

Public Function DYNAMIC_VISCOSITY(Optional viscosity, Optional density, Optional units) As Variant
Attribute DYNAMIC_VISCOSITY.VB_Description = "Dynamic viscosity from kinematic viscosity."
Attribute DYNAMIC_VISCOSITY.VB_ProcData.VB_Invoke_Func = " \n24"
    DYNAMIC_VISCOSITY = HsCall(Array("DYNAMIC_VISCOSITY", viscosity, density, units))
End Function

Public Function ENLARGEMENT_K(Optional diameter_1, Optional diameter_2, Optional units, _
        Optional shape) As Variant
Attribute ENLARGEMENT_K.VB_Description = "Minor loss coefficient where a pipe widens from one diameter to another."
Attribute ENLARGEMENT_K.VB_ProcData.VB_Invoke_Func = " \n27"
    ENLARGEMENT_K = HsCall(Array("ENLARGEMENT_K", diameter_1, diameter_2, units, shape))
End Function

Public Function EQUIVALENT_DIAMETER(Optional diameters, Optional lengths, Optional length, _
        Optional arrangement, Optional units, Optional law, Optional coefficients, _
        Optional coefficient) As Variant
Attribute EQUIVALENT_DIAMETER.VB_Description = "Diameter of one pipe of a given length that is equivalent to pipes in series or parallel."
Attribute EQUIVALENT_DIAMETER.VB_ProcData.VB_Invoke_Func = " \n32"
    EQUIVALENT_DIAMETER = HsCall(Array("EQUIVALENT_DIAMETER", diameters, lengths, length, _
        arrangement, units, law, coefficients, coefficient))
End Function

Public Function EQUIVALENT_FLOW(Optional downstream_flow, Optional route_flow, Optional units, _
        Optional factor) As Variant
Attribute EQUIVALENT_FLOW.VB_Description = "The steady flow that loses as much head as a pipe with draw-offs along its length."
Attribute EQUIVALENT_FLOW.VB_ProcData.VB_Invoke_Func = " \n21"
    EQUIVALENT_FLOW = HsCall(Array("EQUIVALENT_FLOW", downstream_flow, route_flow, units, factor))
End Function

Public Function EQUIVALENT_LENGTH(Optional diameters, Optional lengths, Optional diameter, _
        Optional arrangement, Optional units, Optional law, Optional coefficients, _
        Optional coefficient) As Variant
Attribute EQUIVALENT_LENGTH.VB_Description = "Length of one pipe of a given diameter that is equivalent to pipes in series or parallel."
Attribute EQUIVALENT_LENGTH.VB_ProcData.VB_Invoke_Func = " \n32"
    EQUIVALENT_LENGTH = HsCall(Array("EQUIVALENT_LENGTH", diameters, lengths, diameter, arrangement, _
        units, law, coefficients, coefficient))
End Function

Public Function EXCEEDANCE_RISK(Optional return_period_, Optional years) As Variant
Attribute EXCEEDANCE_RISK.VB_Description = "Chance that the event of a return period is exceeded at least once in so many years."
Attribute EXCEEDANCE_RISK.VB_ProcData.VB_Invoke_Func = " \n34"
    EXCEEDANCE_RISK = HsCall(Array("EXCEEDANCE_RISK", return_period_, years))
End Function

Public Function FITTING_K(Optional fitting) As Variant
Attribute FITTING_K.VB_Description = "Minor loss coefficient of a fitting. Valves are fully open."
Attribute FITTING_K.VB_ProcData.VB_Invoke_Func = " \n27"
    FITTING_K = HsCall(Array("FITTING_K", fitting))
End Function

Public Function FLOTATION_FACTOR(Optional mass, Optional displaced_volume, Optional units, _
        Optional density) As Variant
Attribute FLOTATION_FACTOR.VB_Description = "Factor of safety of an empty structure against floating, on its own weight alone."
Attribute FLOTATION_FACTOR.VB_ProcData.VB_Invoke_Func = " \n26"
    FLOTATION_FACTOR = HsCall(Array("FLOTATION_FACTOR", mass, displaced_volume, units, density))
End Function

Public Function FLOW_DARCY(Optional headloss, Optional diameter, Optional length, Optional f, _
        Optional units, Optional convention, Optional minor_k, Optional gravity) As Variant
Attribute FLOW_DARCY.VB_Description = "Flow in a full pipe for a given head loss and friction factor."
Attribute FLOW_DARCY.VB_ProcData.VB_Invoke_Func = " \n32"
    FLOW_DARCY = HsCall(Array("FLOW_DARCY", headloss, diameter, length, f, units, convention, _
        minor_k, gravity))
End Function

Public Function FLOW_DW(Optional headloss, Optional diameter, Optional length, Optional roughness, _
        Optional units, Optional viscosity, Optional minor_k, Optional gravity) As Variant
Attribute FLOW_DW.VB_Description = "Flow in a full pipe for a given head loss, by Darcy-Weisbach and Colebrook-White."
Attribute FLOW_DW.VB_ProcData.VB_Invoke_Func = " \n32"
    FLOW_DW = HsCall(Array("FLOW_DW", headloss, diameter, length, roughness, units, viscosity, _
        minor_k, gravity))
End Function

Public Function FLOW_HW(Optional headloss, Optional diameter, Optional length, Optional c, _
        Optional units, Optional minor_k, Optional constant, Optional flow_exponent, _
        Optional diameter_exponent) As Variant
Attribute FLOW_HW.VB_Description = "Flow in a full pipe for a given head loss, by Hazen-Williams."
Attribute FLOW_HW.VB_ProcData.VB_Invoke_Func = " \n32"
    FLOW_HW = HsCall(Array("FLOW_HW", headloss, diameter, length, c, units, minor_k, constant, _
        flow_exponent, diameter_exponent))
End Function

Public Function FLOW_REGIME(Optional reynolds) As Variant
Attribute FLOW_REGIME.VB_Description = "The regime of flow in a full pipe, in a word."
Attribute FLOW_REGIME.VB_ProcData.VB_Invoke_Func = " \n32"
    FLOW_REGIME = HsCall(Array("FLOW_REGIME", reynolds))
End Function

Public Function FLUID_DENSITY(Optional weight, Optional volume, Optional units, Optional gravity) As Variant
Attribute FLUID_DENSITY.VB_Description = "Density of a fluid from the weight of a known volume."
Attribute FLUID_DENSITY.VB_ProcData.VB_Invoke_Func = " \n24"
    FLUID_DENSITY = HsCall(Array("FLUID_DENSITY", weight, volume, units, gravity))
End Function

Public Function FREQUENCY_GOODNESS(Optional sample, Optional law, Optional output, Optional method) As Variant
Attribute FREQUENCY_GOODNESS.VB_Description = "How closely Gumbel's, the GEV or the log-Pearson III law follows a record."
Attribute FREQUENCY_GOODNESS.VB_ProcData.VB_Invoke_Func = " \n23"
    FREQUENCY_GOODNESS = HsCall(Array("FREQUENCY_GOODNESS", sample, law, output, method))
End Function

Public Function FROUDE_NUMBER(Optional velocity, Optional hydraulic_depth, Optional units, _
        Optional gravity) As Variant
Attribute FROUDE_NUMBER.VB_Description = "Froude number of a free-surface flow: below 1 it is subcritical, above 1 supercritical."
Attribute FROUDE_NUMBER.VB_ProcData.VB_Invoke_Func = " \n29"
    FROUDE_NUMBER = HsCall(Array("FROUDE_NUMBER", velocity, hydraulic_depth, units, gravity))
End Function

Public Function GATE_AREA(Optional flow, Optional velocity, Optional units, Optional gates) As Variant
Attribute GATE_AREA.VB_Description = "Area of each intake gate, for an entrance velocity."
Attribute GATE_AREA.VB_ProcData.VB_Invoke_Func = " \n26"
    GATE_AREA = HsCall(Array("GATE_AREA", flow, velocity, units, gates))
End Function

Public Function GEV_CONFIDENCE(Optional sample, Optional return_period_, Optional limit, _
        Optional confidence) As Variant
Attribute GEV_CONFIDENCE.VB_Description = "Confidence limit of a GEV quantile that is fitted by L-moments."
Attribute GEV_CONFIDENCE.VB_ProcData.VB_Invoke_Func = " \n23"
    GEV_CONFIDENCE = HsCall(Array("GEV_CONFIDENCE", sample, return_period_, limit, confidence))
End Function

Public Function GEV_FIT(Optional sample, Optional parameter, Optional method) As Variant
Attribute GEV_FIT.VB_Description = "Location, scale or shape of the GEV law fitted to annual maxima."
Attribute GEV_FIT.VB_ProcData.VB_Invoke_Func = " \n23"
    GEV_FIT = HsCall(Array("GEV_FIT", sample, parameter, method))
End Function

Public Function GEV_QUANTILE(Optional sample, Optional return_period_, Optional method) As Variant
Attribute GEV_QUANTILE.VB_Description = "Value of a given return period, from the GEV law fitted to annual maxima."
Attribute GEV_QUANTILE.VB_ProcData.VB_Invoke_Func = " \n23"
    GEV_QUANTILE = HsCall(Array("GEV_QUANTILE", sample, return_period_, method))
End Function

Public Function GROWTH_RATE(Optional years, Optional populations, Optional law, Optional method) As Variant
Attribute GROWTH_RATE.VB_Description = "Yearly growth from two or more censuses, as the POPULATION function of that law takes it."
Attribute GROWTH_RATE.VB_ProcData.VB_Invoke_Func = " \n31"
    GROWTH_RATE = HsCall(Array("GROWTH_RATE", years, populations, law, method))
End Function

Public Function GUMBEL_CONFIDENCE(Optional sample, Optional return_period_, Optional limit, _
        Optional method, Optional confidence) As Variant
Attribute GUMBEL_CONFIDENCE.VB_Description = "Confidence limit or standard error of a Gumbel quantile."
Attribute GUMBEL_CONFIDENCE.VB_ProcData.VB_Invoke_Func = " \n34"
    GUMBEL_CONFIDENCE = HsCall(Array("GUMBEL_CONFIDENCE", sample, return_period_, limit, method, _
        confidence))
End Function

Public Function GUMBEL_FIT(Optional sample, Optional parameter, Optional method) As Variant
Attribute GUMBEL_FIT.VB_Description = "Location or scale of Gumbel's law fitted to annual maxima."
Attribute GUMBEL_FIT.VB_ProcData.VB_Invoke_Func = " \n34"
    GUMBEL_FIT = HsCall(Array("GUMBEL_FIT", sample, parameter, method))
End Function

Public Function GUMBEL_GOODNESS(Optional sample, Optional output) As Variant
Attribute GUMBEL_GOODNESS.VB_Description = "Whether annual maxima follow Gumbel's law, by the Anderson-Darling test at 5 %."
Attribute GUMBEL_GOODNESS.VB_ProcData.VB_Invoke_Func = " \n34"
    GUMBEL_GOODNESS = HsCall(Array("GUMBEL_GOODNESS", sample, output))
End Function

Public Function GUMBEL_PROBABILITY(Optional sample, Optional value, Optional output, Optional method) As Variant
Attribute GUMBEL_PROBABILITY.VB_Description = "How rare an event is, by Gumbel's law fitted to annual maxima."
Attribute GUMBEL_PROBABILITY.VB_ProcData.VB_Invoke_Func = " \n34"
    GUMBEL_PROBABILITY = HsCall(Array("GUMBEL_PROBABILITY", sample, value, output, method))
End Function

Public Function GUMBEL_QUANTILE(Optional sample, Optional return_period_, Optional method) As Variant
Attribute GUMBEL_QUANTILE.VB_Description = "Value of a given return period, from Gumbel's law fitted to annual maxima."
Attribute GUMBEL_QUANTILE.VB_ProcData.VB_Invoke_Func = " \n34"
    GUMBEL_QUANTILE = HsCall(Array("GUMBEL_QUANTILE", sample, return_period_, method))
End Function

Public Function GUMBEL_VARIATE(Optional frequency, Optional given) As Variant
Attribute GUMBEL_VARIATE.VB_Description = "Gumbel's reduced variate for a return period or a probability."
Attribute GUMBEL_VARIATE.VB_ProcData.VB_Invoke_Func = " \n34"
    GUMBEL_VARIATE = HsCall(Array("GUMBEL_VARIATE", frequency, given))
End Function

Public Function GUTTER_FLOW(Optional spread, Optional cross_slope, Optional slope, Optional n, _
        Optional units, Optional gutter_width, Optional depression) As Variant
Attribute GUTTER_FLOW.VB_Description = "Flow that a gutter carries at a given spread: the inverse of GUTTER_SPREAD."
Attribute GUTTER_FLOW.VB_ProcData.VB_Invoke_Func = " \n38"
    GUTTER_FLOW = HsCall(Array("GUTTER_FLOW", spread, cross_slope, slope, n, units, gutter_width, _
        depression))
End Function

Public Function GUTTER_SPREAD(Optional flow, Optional cross_slope, Optional slope, Optional n, _
        Optional units, Optional gutter_width, Optional depression) As Variant
Attribute GUTTER_SPREAD.VB_Description = "Width of street that a flow along the curb covers."
Attribute GUTTER_SPREAD.VB_ProcData.VB_Invoke_Func = " \n38"
    GUTTER_SPREAD = HsCall(Array("GUTTER_SPREAD", flow, cross_slope, slope, n, units, gutter_width, _
        depression))
End Function

Public Function HAALAND_F(Optional reynolds, Optional relative_roughness) As Variant
Attribute HAALAND_F.VB_Description = "Darcy friction factor from Haaland's approximation to Colebrook."
Attribute HAALAND_F.VB_ProcData.VB_Invoke_Func = " \n32"
    HAALAND_F = HsCall(Array("HAALAND_F", reynolds, relative_roughness))
End Function

Public Function HARDY_CROSS(Optional pipes, Optional nodes, Optional units, Optional output, _
        Optional viscosity, Optional devices, Optional friction) As Variant
Attribute HARDY_CROSS.VB_Description = "Flows and heads in a looped or branched network, with no loops or starting flows to give."
Attribute HARDY_CROSS.VB_ProcData.VB_Invoke_Func = " \n28"
    HARDY_CROSS = HsCall(Array("HARDY_CROSS", pipes, nodes, units, output, viscosity, devices, _
        friction))
End Function

Public Function HARDY_CROSS_STEPS(Optional pipes, Optional nodes, Optional units, Optional output, _
        Optional viscosity, Optional loops, Optional trials, Optional method) As Variant
Attribute HARDY_CROSS_STEPS.VB_Description = "The Hardy Cross method as it is done by hand: each trial's Q, h, h/Q and correction."
Attribute HARDY_CROSS_STEPS.VB_ProcData.VB_Invoke_Func = " \n28"
    HARDY_CROSS_STEPS = HsCall(Array("HARDY_CROSS_STEPS", pipes, nodes, units, output, viscosity, _
        loops, trials, method))
End Function

Public Function HAZEN_WILLIAMS_C(Optional material, Optional bound) As Variant
Attribute HAZEN_WILLIAMS_C.VB_Description = "Hazen-Williams C of a pipe: a new one, unless the name says otherwise."
Attribute HAZEN_WILLIAMS_C.VB_ProcData.VB_Invoke_Func = " \n27"
    HAZEN_WILLIAMS_C = HsCall(Array("HAZEN_WILLIAMS_C", material, bound))
End Function

Public Function HEADLOSS_DARCY(Optional flow, Optional diameter, Optional length, Optional f, _
        Optional units, Optional convention, Optional minor_k, Optional gravity) As Variant
Attribute HEADLOSS_DARCY.VB_Description = "Head loss in a full pipe by Darcy-Weisbach, for a friction factor that you give."
Attribute HEADLOSS_DARCY.VB_ProcData.VB_Invoke_Func = " \n32"
    HEADLOSS_DARCY = HsCall(Array("HEADLOSS_DARCY", flow, diameter, length, f, units, convention, _
        minor_k, gravity))
End Function

Public Function HEADLOSS_DW(Optional flow, Optional diameter, Optional length, Optional roughness, _
        Optional units, Optional viscosity, Optional minor_k, Optional gravity) As Variant
Attribute HEADLOSS_DW.VB_Description = "Head loss in a full pipe by Darcy-Weisbach and Colebrook-White."
Attribute HEADLOSS_DW.VB_ProcData.VB_Invoke_Func = " \n32"
    HEADLOSS_DW = HsCall(Array("HEADLOSS_DW", flow, diameter, length, roughness, units, viscosity, _
        minor_k, gravity))
End Function

Public Function HEADLOSS_HW(Optional flow, Optional diameter, Optional length, Optional c, _
        Optional units, Optional minor_k, Optional constant, Optional flow_exponent, _
        Optional diameter_exponent) As Variant
Attribute HEADLOSS_HW.VB_Description = "Head loss in a full pipe by Hazen-Williams."
Attribute HEADLOSS_HW.VB_ProcData.VB_Invoke_Func = " \n32"
    HEADLOSS_HW = HsCall(Array("HEADLOSS_HW", flow, diameter, length, c, units, minor_k, constant, _
        flow_exponent, diameter_exponent))
End Function

Public Function HEADLOSS_KIRSCHMER(Optional velocity, Optional bar_width, Optional spacing, _
        Optional angle, Optional shape_factor, Optional units, Optional gravity) As Variant
Attribute HEADLOSS_KIRSCHMER.VB_Description = "Head loss through a clean inclined bar rack, by Kirschmer."
Attribute HEADLOSS_KIRSCHMER.VB_ProcData.VB_Invoke_Func = " \n26"
    HEADLOSS_KIRSCHMER = HsCall(Array("HEADLOSS_KIRSCHMER", velocity, bar_width, spacing, angle, _
        shape_factor, units, gravity))
End Function

Public Function HEADLOSS_MANNING(Optional flow, Optional diameter, Optional length, Optional n, _
        Optional units, Optional minor_k) As Variant
Attribute HEADLOSS_MANNING.VB_Description = "Head loss in a full pipe by Manning. It has the sign of the flow."
Attribute HEADLOSS_MANNING.VB_ProcData.VB_Invoke_Func = " \n32"
    HEADLOSS_MANNING = HsCall(Array("HEADLOSS_MANNING", flow, diameter, length, n, units, minor_k))
End Function

Public Function HEADLOSS_MINOR(Optional flow, Optional diameter, Optional minor_k, Optional units, _
        Optional gravity) As Variant
Attribute HEADLOSS_MINOR.VB_Description = "Head loss in bends, valves and other fittings."
Attribute HEADLOSS_MINOR.VB_ProcData.VB_Invoke_Func = " \n32"
    HEADLOSS_MINOR = HsCall(Array("HEADLOSS_MINOR", flow, diameter, minor_k, units, gravity))
End Function

Public Function HEADLOSS_ORIFICE(Optional flow, Optional area, Optional units, Optional coefficient, _
        Optional clogged, Optional gravity) As Variant
Attribute HEADLOSS_ORIFICE.VB_Description = "Head loss through a submerged port, or a screen with no approach velocity."
Attribute HEADLOSS_ORIFICE.VB_ProcData.VB_Invoke_Func = " \n26"
    HEADLOSS_ORIFICE = HsCall(Array("HEADLOSS_ORIFICE", flow, area, units, coefficient, clogged, _
        gravity))
End Function

Public Function HEADLOSS_SCREEN(Optional velocity, Optional bar_width, Optional spacing, _
        Optional units, Optional clogged, Optional coefficient, Optional gravity) As Variant
Attribute HEADLOSS_SCREEN.VB_Description = "Head loss through a bar screen in a channel, clean or partly clogged."
Attribute HEADLOSS_SCREEN.VB_ProcData.VB_Invoke_Func = " \n26"
    HEADLOSS_SCREEN = HsCall(Array("HEADLOSS_SCREEN", velocity, bar_width, spacing, units, clogged, _
        coefficient, gravity))
End Function

Public Function HOOP_STRESS(Optional pressure, Optional diameter, Optional thickness, Optional units) As Variant
Attribute HOOP_STRESS.VB_Description = "Hoop stress in a thin pipe wall from internal pressure."
Attribute HOOP_STRESS.VB_ProcData.VB_Invoke_Func = " \n30"
    HOOP_STRESS = HsCall(Array("HOOP_STRESS", pressure, diameter, thickness, units))
End Function

Public Function HS_EXPLAIN(Optional function_name, Optional arg_1, Optional arg_2, Optional arg_3, _
        Optional arg_4, Optional arg_5, Optional arg_6, Optional arg_7, Optional arg_8, _
        Optional arg_9, Optional arg_10, Optional arg_11, Optional arg_12, Optional arg_13, _
        Optional arg_14, Optional arg_15, Optional arg_16, Optional arg_17, Optional arg_18, _
        Optional arg_19, Optional arg_20) As Variant
Attribute HS_EXPLAIN.VB_Description = "The working and warnings behind a function's result, or the reason for its error."
Attribute HS_EXPLAIN.VB_ProcData.VB_Invoke_Func = " \n25"
    HS_EXPLAIN = HsCall(Array("HS_EXPLAIN", function_name, arg_1, arg_2, arg_3, arg_4, arg_5, arg_6, _
        arg_7, arg_8, arg_9, arg_10, arg_11, arg_12, arg_13, arg_14, arg_15, arg_16, arg_17, arg_18, _
        arg_19, arg_20))
End Function

Public Function HS_FIT(Optional result, Optional rows, Optional columns) As Variant
Attribute HS_FIT.VB_Description = "Fit a table to an array range of a fixed size, with no #N/A around it and nothing cut off."
Attribute HS_FIT.VB_ProcData.VB_Invoke_Func = " \n25"
    HS_FIT = HsCall(Array("HS_FIT", result, rows, columns))
End Function

Public Function HS_MESSAGE(Optional function_name, Optional tables, Optional arg_1, Optional arg_2, _
        Optional arg_3, Optional arg_4, Optional arg_5, Optional arg_6, Optional arg_7, _
        Optional arg_8, Optional arg_9, Optional arg_10, Optional arg_11, Optional arg_12, _
        Optional arg_13, Optional arg_14, Optional arg_15, Optional arg_16, Optional arg_17, _
        Optional arg_18, Optional arg_19, Optional arg_20) As Variant
Attribute HS_MESSAGE.VB_Description = "A call's warnings, or the reason for its error; empty text if it has neither."
Attribute HS_MESSAGE.VB_ProcData.VB_Invoke_Func = " \n25"
    HS_MESSAGE = HsCall(Array("HS_MESSAGE", function_name, tables, arg_1, arg_2, arg_3, arg_4, arg_5, _
        arg_6, arg_7, arg_8, arg_9, arg_10, arg_11, arg_12, arg_13, arg_14, arg_15, arg_16, arg_17, _
        arg_18, arg_19, arg_20))
End Function

Public Function HUNGARIAN_INTENSITY(Optional duration, Optional return_period_, Optional units) As Variant
Attribute HUNGARIAN_INTENSITY.VB_Description = "Design rain intensity by the Hungarian law, in the unit that RATIONAL_Q takes."
Attribute HUNGARIAN_INTENSITY.VB_ProcData.VB_Invoke_Func = " \n34"
    HUNGARIAN_INTENSITY = HsCall(Array("HUNGARIAN_INTENSITY", duration, return_period_, units))
End Function

Public Function HYDRAULIC_JUMP(Optional shape, Optional flow, Optional width, Optional depth, _
        Optional units, Optional side_slope, Optional height, Optional output) As Variant
Attribute HYDRAULIC_JUMP.VB_Description = "Depth on the other side of a hydraulic jump on a level bed, or the head that it loses."
Attribute HYDRAULIC_JUMP.VB_ProcData.VB_Invoke_Func = " \n29"
    HYDRAULIC_JUMP = HsCall(Array("HYDRAULIC_JUMP", shape, flow, width, depth, units, side_slope, _
        height, output))
End Function

Public Function HYDROSTATIC_PRESSURE(Optional depth, Optional units, Optional density, _
        Optional surface_pressure, Optional gravity) As Variant
Attribute HYDROSTATIC_PRESSURE.VB_Description = "Pressure under a depth of liquid; it also turns a head into a pressure."
Attribute HYDROSTATIC_PRESSURE.VB_ProcData.VB_Invoke_Func = " \n24"
    HYDROSTATIC_PRESSURE = HsCall(Array("HYDROSTATIC_PRESSURE", depth, units, density, _
        surface_pressure, gravity))
End Function

Public Function IDF_CURVE(Optional duration, Optional a, Optional b, Optional c, Optional units) As Variant
Attribute IDF_CURVE.VB_Description = "Mean intensity of the rain of a given duration, by the three-parameter IDF curve."
Attribute IDF_CURVE.VB_ProcData.VB_Invoke_Func = " \n34"
    IDF_CURVE = HsCall(Array("IDF_CURVE", duration, a, b, c, units))
End Function

Public Function IDF_FIT(Optional durations, Optional intensities, Optional coefficient, _
        Optional units) As Variant
Attribute IDF_FIT.VB_Description = "A coefficient of i = a/(t + b)^c fitted to an IDF table, or how far the fit misses."
Attribute IDF_FIT.VB_ProcData.VB_Invoke_Func = " \n34"
    IDF_FIT = HsCall(Array("IDF_FIT", durations, intensities, coefficient, units))
End Function

Public Function IDF_INTENSITY(Optional duration, Optional durations, Optional intensities, _
        Optional units) As Variant
Attribute IDF_INTENSITY.VB_Description = "Mean intensity of the rain of a given duration, from one return period of an IDF table."
Attribute IDF_INTENSITY.VB_ProcData.VB_Invoke_Func = " \n34"
    IDF_INTENSITY = HsCall(Array("IDF_INTENSITY", duration, durations, intensities, units))
End Function

Public Function IDF_TABLE(Optional maxima, Optional durations, Optional return_periods, _
        Optional units, Optional method, Optional output, Optional law) As Variant
Attribute IDF_TABLE.VB_Description = "Intensity-duration-frequency table, from a law fitted to each duration's annual maxima."
Attribute IDF_TABLE.VB_ProcData.VB_Invoke_Func = " \n34"
    IDF_TABLE = HsCall(Array("IDF_TABLE", maxima, durations, return_periods, units, method, output, _
        law))
End Function

Public Function INLET_IN_SAG(Optional inlet, Optional flow, Optional length, Optional cross_slope, _
        Optional units, Optional width, Optional height, Optional gutter_width, Optional depression, _
        Optional curb_length, Optional clogging, Optional output) As Variant
Attribute INLET_IN_SAG.VB_Description = "Depth to which water ponds at the curb, for an inlet at a low point to take a flow."
Attribute INLET_IN_SAG.VB_ProcData.VB_Invoke_Func = " \n38"
    INLET_IN_SAG = HsCall(Array("INLET_IN_SAG", inlet, flow, length, cross_slope, units, width, _
        height, gutter_width, depression, curb_length, clogging, output))
End Function

Public Function INLET_ON_GRADE(Optional inlet, Optional flow, Optional length, Optional cross_slope, _
        Optional slope, Optional n, Optional units, Optional width, Optional gutter_width, _
        Optional depression, Optional local_depression, Optional curb_length, Optional clogging, _
        Optional output) As Variant
Attribute INLET_ON_GRADE.VB_Description = "Flow that a grate, curb opening or slotted drain takes from a gutter on a grade."
Attribute INLET_ON_GRADE.VB_ProcData.VB_Invoke_Func = " \n38"
    INLET_ON_GRADE = HsCall(Array("INLET_ON_GRADE", inlet, flow, length, cross_slope, slope, n, _
        units, width, gutter_width, depression, local_depression, curb_length, clogging, output))
End Function

Public Function KINEMATIC_VISCOSITY(Optional dynamic_viscosity_, Optional density, Optional units) As Variant
Attribute KINEMATIC_VISCOSITY.VB_Description = "Kinematic viscosity from dynamic viscosity."
Attribute KINEMATIC_VISCOSITY.VB_ProcData.VB_Invoke_Func = " \n24"
    KINEMATIC_VISCOSITY = HsCall(Array("KINEMATIC_VISCOSITY", dynamic_viscosity_, density, units))
End Function

Public Function LONGITUDINAL_STRESS(Optional pressure, Optional diameter, Optional thickness, _
        Optional units, Optional method) As Variant
Attribute LONGITUDINAL_STRESS.VB_Description = "Stress along a pipe with closed ends, from internal pressure."
Attribute LONGITUDINAL_STRESS.VB_ProcData.VB_Invoke_Func = " \n30"
    LONGITUDINAL_STRESS = HsCall(Array("LONGITUDINAL_STRESS", pressure, diameter, thickness, units, _
        method))
End Function

Public Function LP3_CONFIDENCE(Optional sample, Optional return_period_, Optional limit, _
        Optional confidence, Optional method, Optional regional_skew, Optional skew_error) As Variant
Attribute LP3_CONFIDENCE.VB_Description = "Confidence limit of a log-Pearson type III quantile."
Attribute LP3_CONFIDENCE.VB_ProcData.VB_Invoke_Func = " \n23"
    LP3_CONFIDENCE = HsCall(Array("LP3_CONFIDENCE", sample, return_period_, limit, confidence, _
        method, regional_skew, skew_error))
End Function

Public Function LP3_FIT(Optional sample, Optional parameter, Optional method, Optional regional_skew, _
        Optional skew_error) As Variant
Attribute LP3_FIT.VB_Description = "Mean, standard deviation or skew of the logarithms, to base 10, of annual maxima."
Attribute LP3_FIT.VB_ProcData.VB_Invoke_Func = " \n23"
    LP3_FIT = HsCall(Array("LP3_FIT", sample, parameter, method, regional_skew, skew_error))
End Function

Public Function LP3_QUANTILE(Optional sample, Optional return_period_, Optional method, _
        Optional regional_skew, Optional skew_error) As Variant
Attribute LP3_QUANTILE.VB_Description = "Value of a given return period, from the log-Pearson type III law fitted to annual maxima."
Attribute LP3_QUANTILE.VB_ProcData.VB_Invoke_Func = " \n23"
    LP3_QUANTILE = HsCall(Array("LP3_QUANTILE", sample, return_period_, method, regional_skew, _
        skew_error))
End Function

Public Function MANNING_DIAMETER(Optional flow, Optional slope, Optional n, Optional units) As Variant
Attribute MANNING_DIAMETER.VB_Description = "Diameter of the circular pipe that carries a flow just full, by Manning's formula."
Attribute MANNING_DIAMETER.VB_ProcData.VB_Invoke_Func = " \n29"
    MANNING_DIAMETER = HsCall(Array("MANNING_DIAMETER", flow, slope, n, units))
End Function

Public Function MANNING_N(Optional material, Optional condition) As Variant
Attribute MANNING_N.VB_Description = "Manning's n of a pipe material, a canal or a stream."
Attribute MANNING_N.VB_ProcData.VB_Invoke_Func = " \n27"
    MANNING_N = HsCall(Array("MANNING_N", material, condition))
End Function

Public Function MANNING_Q(Optional area, Optional hydraulic_radius, Optional slope, Optional n, _
        Optional units) As Variant
Attribute MANNING_Q.VB_Description = "Uniform flow in a channel or sewer by Manning's formula."
Attribute MANNING_Q.VB_ProcData.VB_Invoke_Func = " \n29"
    MANNING_Q = HsCall(Array("MANNING_Q", area, hydraulic_radius, slope, n, units))
End Function

Public Function MANNING_SLOPE(Optional flow, Optional area, Optional hydraulic_radius, Optional n, _
        Optional units) As Variant
Attribute MANNING_SLOPE.VB_Description = "Slope at which a section carries a flow, by Manning's formula."
Attribute MANNING_SLOPE.VB_ProcData.VB_Invoke_Func = " \n29"
    MANNING_SLOPE = HsCall(Array("MANNING_SLOPE", flow, area, hydraulic_radius, n, units))
End Function

Public Function MANNING_V(Optional hydraulic_radius, Optional slope, Optional n, Optional units) As Variant
Attribute MANNING_V.VB_Description = "Mean velocity of uniform flow by Manning's formula."
Attribute MANNING_V.VB_ProcData.VB_Invoke_Func = " \n29"
    MANNING_V = HsCall(Array("MANNING_V", hydraulic_radius, slope, n, units))
End Function

Public Function MANOMETER_PRESSURE(Optional reading, Optional gauge_density, Optional units, _
        Optional density, Optional rise, Optional gravity) As Variant
Attribute MANOMETER_PRESSURE.VB_Description = "Difference in pressure between two points, A and B, from a U-tube manometer's reading."
Attribute MANOMETER_PRESSURE.VB_ProcData.VB_Invoke_Func = " \n24"
    MANOMETER_PRESSURE = HsCall(Array("MANOMETER_PRESSURE", reading, gauge_density, units, density, _
        rise, gravity))
End Function

Public Function MANOMETER_READING(Optional pressure_difference, Optional gauge_density, _
        Optional units, Optional density, Optional rise, Optional gravity) As Variant
Attribute MANOMETER_READING.VB_Description = "Reading of a U-tube manometer between two points, A and B."
Attribute MANOMETER_READING.VB_ProcData.VB_Invoke_Func = " \n24"
    MANOMETER_READING = HsCall(Array("MANOMETER_READING", pressure_difference, gauge_density, units, _
        density, rise, gravity))
End Function

Public Function MEAN_SLOPE(Optional lengths, Optional slopes, Optional units) As Variant
Attribute MEAN_SLOPE.VB_Description = "The uniform slope that gives a flow path the same travel time as its stretches do."
Attribute MEAN_SLOPE.VB_ProcData.VB_Invoke_Func = " \n35"
    MEAN_SLOPE = HsCall(Array("MEAN_SLOPE", lengths, slopes, units))
End Function

Public Function MONTANA_CONVERT(Optional a, Optional b, Optional intensity_unit, Optional time_unit, _
        Optional to_intensity, Optional to_time) As Variant
Attribute MONTANA_CONVERT.VB_Description = "Montana's a in other units: by default those that CAQUOT_Q takes. b does not change."
Attribute MONTANA_CONVERT.VB_ProcData.VB_Invoke_Func = " \n34"
    MONTANA_CONVERT = HsCall(Array("MONTANA_CONVERT", a, b, intensity_unit, time_unit, to_intensity, _
        to_time))
End Function

Public Function MONTANA_FIT(Optional durations, Optional intensities, Optional coefficient, _
        Optional units) As Variant
Attribute MONTANA_FIT.VB_Description = "Montana coefficient fitted to intensities, in the form that CAQUOT_Q takes."
Attribute MONTANA_FIT.VB_ProcData.VB_Invoke_Func = " \n34"
    MONTANA_FIT = HsCall(Array("MONTANA_FIT", durations, intensities, coefficient, units))
End Function

Public Function MONTANA_INTENSITY(Optional duration, Optional a, Optional b, Optional units) As Variant
Attribute MONTANA_INTENSITY.VB_Description = "Mean intensity of the rain of a given duration, by Montana's law."
Attribute MONTANA_INTENSITY.VB_ProcData.VB_Invoke_Func = " \n34"
    MONTANA_INTENSITY = HsCall(Array("MONTANA_INTENSITY", duration, a, b, units))
End Function

Public Function MONTANA_REGION(Optional region, Optional return_period_, Optional coefficient) As Variant
Attribute MONTANA_REGION.VB_Description = "Montana coefficient of a region of the French instruction of 1977, for 5 to 120 minutes."
Attribute MONTANA_REGION.VB_ProcData.VB_Invoke_Func = " \n27"
    MONTANA_REGION = HsCall(Array("MONTANA_REGION", region, return_period_, coefficient))
End Function

Public Function NETWORK_AT(Optional pipes, Optional nodes, Optional hour, Optional units, _
        Optional output, Optional viscosity, Optional devices, Optional patterns, Optional tanks, _
        Optional controls, Optional options, Optional rules, Optional demands, Optional energy) As Variant
Attribute NETWORK_AT.VB_Description = "The flows and heads of a network at one hour of its day, in the tables of HARDY_CROSS."
Attribute NETWORK_AT.VB_ProcData.VB_Invoke_Func = " \n28"
    NETWORK_AT = HsCall(Array("NETWORK_AT", pipes, nodes, hour, units, output, viscosity, devices, _
        patterns, tanks, controls, options, rules, demands, energy))
End Function

Public Function NETWORK_CHECK(Optional pipes, Optional nodes, Optional states, Optional units, _
        Optional output, Optional viscosity, Optional devices) As Variant
Attribute NETWORK_CHECK.VB_Description = "Checks pressures, velocities and gradients in several states, such as peak, fire and failure."
Attribute NETWORK_CHECK.VB_ProcData.VB_Invoke_Func = " \n28"
    NETWORK_CHECK = HsCall(Array("NETWORK_CHECK", pipes, nodes, states, units, output, viscosity, _
        devices))
End Function

Public Function NETWORK_COST(Optional pipes, Optional prices, Optional units, Optional output) As Variant
Attribute NETWORK_COST.VB_Description = "The length of each diameter in a network, and its cost from a price list."
Attribute NETWORK_COST.VB_ProcData.VB_Invoke_Func = " \n28"
    NETWORK_COST = HsCall(Array("NETWORK_COST", pipes, prices, units, output))
End Function

Public Function NETWORK_DAY(Optional pipes, Optional nodes, Optional units, Optional output, _
        Optional viscosity, Optional devices, Optional patterns, Optional tanks, Optional controls, _
        Optional options, Optional rules, Optional demands, Optional energy, Optional items) As Variant
Attribute NETWORK_DAY.VB_Description = "A network through 24 hours: each node's worst pressure, tank levels, pump hours and energy."
Attribute NETWORK_DAY.VB_ProcData.VB_Invoke_Func = " \n28"
    NETWORK_DAY = HsCall(Array("NETWORK_DAY", pipes, nodes, units, output, viscosity, devices, _
        patterns, tanks, controls, options, rules, demands, energy, items))
End Function

Public Function NETWORK_DIAMETERS(Optional pipes, Optional nodes, Optional prices, _
        Optional pressure_head_, Optional units, Optional max_velocity, Optional viscosity, _
        Optional devices, Optional states) As Variant
Attribute NETWORK_DIAMETERS.VB_Description = "Stock diameters that meet a minimum pressure head and a maximum velocity, at low cost."
Attribute NETWORK_DIAMETERS.VB_ProcData.VB_Invoke_Func = " \n28"
    NETWORK_DIAMETERS = HsCall(Array("NETWORK_DIAMETERS", pipes, nodes, prices, pressure_head_, _
        units, max_velocity, viscosity, devices, states))
End Function

Public Function NETWORK_FIRE_FLOW(Optional pipes, Optional nodes, Optional pressure_head_, _
        Optional units, Optional viscosity, Optional devices, Optional hydrants) As Variant
Attribute NETWORK_FIRE_FLOW.VB_Description = "The fire flow available at each node of a network, for a residual pressure head."
Attribute NETWORK_FIRE_FLOW.VB_ProcData.VB_Invoke_Func = " \n28"
    NETWORK_FIRE_FLOW = HsCall(Array("NETWORK_FIRE_FLOW", pipes, nodes, pressure_head_, units, _
        viscosity, devices, hydrants))
End Function

Public Function NETWORK_PLAN(Optional pipes, Optional nodes, Optional units, Optional devices) As Variant
Attribute NETWORK_PLAN.VB_Description = "The points of one line that runs along every pipe, so that an x-y chart draws the plan."
Attribute NETWORK_PLAN.VB_ProcData.VB_Invoke_Func = " \n28"
    NETWORK_PLAN = HsCall(Array("NETWORK_PLAN", pipes, nodes, units, devices))
End Function

Public Function NETWORK_PROFILE(Optional pipes, Optional nodes, Optional path, Optional units, _
        Optional viscosity, Optional devices, Optional states) As Variant
Attribute NETWORK_PROFILE.VB_Description = "Chainage, ground level, head and pressure head along a path through a network."
Attribute NETWORK_PROFILE.VB_ProcData.VB_Invoke_Func = " \n28"
    NETWORK_PROFILE = HsCall(Array("NETWORK_PROFILE", pipes, nodes, path, units, viscosity, devices, _
        states))
End Function

Public Function NODE_DEMANDS(Optional pipes, Optional nodes, Optional demand, Optional units, _
        Optional output) As Variant
Attribute NODE_DEMANDS.VB_Description = "Shares a demand among the nodes of a network, in proportion to the length of its pipes."
Attribute NODE_DEMANDS.VB_ProcData.VB_Invoke_Func = " \n28"
    NODE_DEMANDS = HsCall(Array("NODE_DEMANDS", pipes, nodes, demand, units, output))
End Function

Public Function NORMAL_DEPTH(Optional shape, Optional flow, Optional width, Optional slope, _
        Optional n, Optional units, Optional side_slope, Optional height) As Variant
Attribute NORMAL_DEPTH.VB_Description = "Depth of uniform flow in a channel or sewer, by Manning's formula."
Attribute NORMAL_DEPTH.VB_ProcData.VB_Invoke_Func = " \n29"
    NORMAL_DEPTH = HsCall(Array("NORMAL_DEPTH", shape, flow, width, slope, n, units, side_slope, _
        height))
End Function

Public Function NPSH_AVAILABLE(Optional suction_head, Optional headloss, Optional temperature, _
        Optional units, Optional altitude, Optional gravity) As Variant
Attribute NPSH_AVAILABLE.VB_Description = "Net positive suction head available to a pump that draws water from an open sump."
Attribute NPSH_AVAILABLE.VB_ProcData.VB_Invoke_Func = " \n33"
    NPSH_AVAILABLE = HsCall(Array("NPSH_AVAILABLE", suction_head, headloss, temperature, units, _
        altitude, gravity))
End Function

Public Function OVERFLOW_RATE(Optional flow, Optional area, Optional units) As Variant
Attribute OVERFLOW_RATE.VB_Description = "Overflow rate of a settling tank: particles that sink faster than this are all removed."
Attribute OVERFLOW_RATE.VB_ProcData.VB_Invoke_Func = " \n26"
    OVERFLOW_RATE = HsCall(Array("OVERFLOW_RATE", flow, area, units))
End Function

Public Function PARTFULL_DEPTH(Optional flow_ratio, Optional shape) As Variant
Attribute PARTFULL_DEPTH.VB_Description = "Depth ratio of a part-full sewer from its flow ratio."
Attribute PARTFULL_DEPTH.VB_ProcData.VB_Invoke_Func = " \n36"
    PARTFULL_DEPTH = HsCall(Array("PARTFULL_DEPTH", flow_ratio, shape))
End Function

Public Function PARTFULL_PEAK(Optional output, Optional shape) As Variant
Attribute PARTFULL_PEAK.VB_Description = "Depth ratio at which a closed section has its greatest flow or velocity."
Attribute PARTFULL_PEAK.VB_ProcData.VB_Invoke_Func = " \n36"
    PARTFULL_PEAK = HsCall(Array("PARTFULL_PEAK", output, shape))
End Function

Public Function PARTFULL_RATIO(Optional depth_ratio, Optional output, Optional shape) As Variant
Attribute PARTFULL_RATIO.VB_Description = "Flow, velocity, area or hydraulic radius of a part-full sewer, over its full-bore value."
Attribute PARTFULL_RATIO.VB_ProcData.VB_Invoke_Func = " \n36"
    PARTFULL_RATIO = HsCall(Array("PARTFULL_RATIO", depth_ratio, output, shape))
End Function

Public Function PEAK_HOUR_FACTOR(Optional population, Optional alpha) As Variant
Attribute PEAK_HOUR_FACTOR.VB_Description = "Peak hour factor of a town, from its population."
Attribute PEAK_HOUR_FACTOR.VB_ProcData.VB_Invoke_Func = " \n21"
    PEAK_HOUR_FACTOR = HsCall(Array("PEAK_HOUR_FACTOR", population, alpha))
End Function

Public Function PIPE_DIAMETER(Optional flow, Optional velocity, Optional units) As Variant
Attribute PIPE_DIAMETER.VB_Description = "Diameter that carries a flow at a given velocity. STOCK_DIAMETER rounds it up."
Attribute PIPE_DIAMETER.VB_ProcData.VB_Invoke_Func = " \n32"
    PIPE_DIAMETER = HsCall(Array("PIPE_DIAMETER", flow, velocity, units))
End Function

Public Function PIPE_FLOW(Optional velocity, Optional diameter, Optional units) As Variant
Attribute PIPE_FLOW.VB_Description = "Flow in a full pipe at a given velocity."
Attribute PIPE_FLOW.VB_ProcData.VB_Invoke_Func = " \n32"
    PIPE_FLOW = HsCall(Array("PIPE_FLOW", velocity, diameter, units))
End Function

Public Function PIPE_ROUGHNESS(Optional material, Optional units, Optional bound) As Variant
Attribute PIPE_ROUGHNESS.VB_Description = "Absolute roughness of a pipe's wall, for HEADLOSS_DW."
Attribute PIPE_ROUGHNESS.VB_ProcData.VB_Invoke_Func = " \n27"
    PIPE_ROUGHNESS = HsCall(Array("PIPE_ROUGHNESS", material, units, bound))
End Function

Public Function PIPE_VELOCITY(Optional flow, Optional diameter, Optional units) As Variant
Attribute PIPE_VELOCITY.VB_Description = "Mean velocity in a full pipe. It has the sign of the flow."
Attribute PIPE_VELOCITY.VB_ProcData.VB_Invoke_Func = " \n32"
    PIPE_VELOCITY = HsCall(Array("PIPE_VELOCITY", flow, diameter, units))
End Function

Public Function PLOTTING_POSITION(Optional rank, Optional count, Optional method) As Variant
Attribute PLOTTING_POSITION.VB_Description = "Empirical frequency of non-exceedance of the value of a given rank."
Attribute PLOTTING_POSITION.VB_ProcData.VB_Invoke_Func = " \n34"
    PLOTTING_POSITION = HsCall(Array("PLOTTING_POSITION", rank, count, method))
End Function

Public Function POND_DESIGN(Optional storms, Optional catchments, Optional contours, _
        Optional outlets, Optional storm_type, Optional units, Optional output, Optional storm, _
        Optional idf, Optional peak_factor) As Variant
Attribute POND_DESIGN.VB_Description = "Peak flows from a site before and after development, and with a pond, for several storms."
Attribute POND_DESIGN.VB_ProcData.VB_Invoke_Func = " \n22"
    POND_DESIGN = HsCall(Array("POND_DESIGN", storms, catchments, contours, outlets, storm_type, _
        units, output, storm, idf, peak_factor))
End Function

Public Function POND_OUTFLOW(Optional stage, Optional outlets, Optional units) As Variant
Attribute POND_OUTFLOW.VB_Description = "Flow out of a pond at a water level, through its orifices and weirs together."
Attribute POND_OUTFLOW.VB_ProcData.VB_Invoke_Func = " \n22"
    POND_OUTFLOW = HsCall(Array("POND_OUTFLOW", stage, outlets, units))
End Function

Public Function POND_RATING(Optional contours, Optional outlets, Optional units, Optional method, _
        Optional steps) As Variant
Attribute POND_RATING.VB_Description = "Stage, storage and outflow of a pond, as POND_ROUTING needs them."
Attribute POND_RATING.VB_ProcData.VB_Invoke_Func = " \n22"
    POND_RATING = HsCall(Array("POND_RATING", contours, outlets, units, method, steps))
End Function

Public Function POND_ROUTING(Optional inflow, Optional pond, Optional units, Optional output, _
        Optional start_depth) As Variant
Attribute POND_ROUTING.VB_Description = "Outflow and water level of a pond through a storm, by level-pool routing."
Attribute POND_ROUTING.VB_ProcData.VB_Invoke_Func = " \n22"
    POND_ROUTING = HsCall(Array("POND_ROUTING", inflow, pond, units, output, start_depth))
End Function

Public Function POND_STORAGE(Optional stage, Optional contours, Optional units, Optional method) As Variant
Attribute POND_STORAGE.VB_Description = "Volume that a pond holds up to a water level, from the areas of its contours."
Attribute POND_STORAGE.VB_ProcData.VB_Invoke_Func = " \n22"
    POND_STORAGE = HsCall(Array("POND_STORAGE", stage, contours, units, method))
End Function

Public Function POPULATION_ARITHMETIC(Optional population, Optional growth, Optional years) As Variant
Attribute POPULATION_ARITHMETIC.VB_Description = "Future population, with the same number of people added each year."
Attribute POPULATION_ARITHMETIC.VB_ProcData.VB_Invoke_Func = " \n31"
    POPULATION_ARITHMETIC = HsCall(Array("POPULATION_ARITHMETIC", population, growth, years))
End Function

Public Function POPULATION_BY_DENSITY(Optional area, Optional density, Optional units) As Variant
Attribute POPULATION_BY_DENSITY.VB_Description = "Population of a district, from its area and the density of its people."
Attribute POPULATION_BY_DENSITY.VB_ProcData.VB_Invoke_Func = " \n31"
    POPULATION_BY_DENSITY = HsCall(Array("POPULATION_BY_DENSITY", area, density, units))
End Function

Public Function POPULATION_EXPONENTIAL(Optional population, Optional rate, Optional years) As Variant
Attribute POPULATION_EXPONENTIAL.VB_Description = "Future population, with growth compounded continuously."
Attribute POPULATION_EXPONENTIAL.VB_ProcData.VB_Invoke_Func = " \n31"
    POPULATION_EXPONENTIAL = HsCall(Array("POPULATION_EXPONENTIAL", population, rate, years))
End Function

Public Function POPULATION_GEOMETRIC(Optional population, Optional rate, Optional years) As Variant
Attribute POPULATION_GEOMETRIC.VB_Description = "Future population, with growth compounded each year."
Attribute POPULATION_GEOMETRIC.VB_ProcData.VB_Invoke_Func = " \n31"
    POPULATION_GEOMETRIC = HsCall(Array("POPULATION_GEOMETRIC", population, rate, years))
End Function

Public Function PRANDTL_F(Optional relative_roughness) As Variant
Attribute PRANDTL_F.VB_Description = "Darcy friction factor of a fully rough pipe, by Prandtl."
Attribute PRANDTL_F.VB_ProcData.VB_Invoke_Func = " \n32"
    PRANDTL_F = HsCall(Array("PRANDTL_F", relative_roughness))
End Function

Public Function PRESSURE_HEAD(Optional pressure, Optional units, Optional density, Optional gravity) As Variant
Attribute PRESSURE_HEAD.VB_Description = "A pressure as a height of liquid."
Attribute PRESSURE_HEAD.VB_ProcData.VB_Invoke_Func = " \n24"
    PRESSURE_HEAD = HsCall(Array("PRESSURE_HEAD", pressure, units, density, gravity))
End Function

Public Function PUMP_AFFINITY(Optional value, Optional ratio, Optional quantity, Optional change) As Variant
Attribute PUMP_AFFINITY.VB_Description = "Flow, head or power of a pump at another speed, impeller trim or size."
Attribute PUMP_AFFINITY.VB_ProcData.VB_Invoke_Func = " \n33"
    PUMP_AFFINITY = HsCall(Array("PUMP_AFFINITY", value, ratio, quantity, change))
End Function

Public Function PUMP_CURVE(Optional flows, Optional heads, Optional flow, Optional units, _
        Optional pumps, Optional speed) As Variant
Attribute PUMP_CURVE.VB_Description = "Head of a pump, or of several in parallel, at a flow."
Attribute PUMP_CURVE.VB_ProcData.VB_Invoke_Func = " \n33"
    PUMP_CURVE = HsCall(Array("PUMP_CURVE", flows, heads, flow, units, pumps, speed))
End Function

Public Function PUMP_DUTY_POINT(Optional flows, Optional heads, Optional static_head, _
        Optional diameter, Optional length, Optional roughness, Optional units, Optional output, _
        Optional minor_k, Optional pumps, Optional speed, Optional viscosity, Optional c) As Variant
Attribute PUMP_DUTY_POINT.VB_Description = "Flow or head at which a pump's curve meets the system curve of its rising main."
Attribute PUMP_DUTY_POINT.VB_ProcData.VB_Invoke_Func = " \n33"
    PUMP_DUTY_POINT = HsCall(Array("PUMP_DUTY_POINT", flows, heads, static_head, diameter, length, _
        roughness, units, output, minor_k, pumps, speed, viscosity, c))
End Function

Public Function PUMP_HEAD(Optional static_head, Optional headloss, Optional units, Optional velocity, _
        Optional pressure, Optional density, Optional gravity) As Variant
Attribute PUMP_HEAD.VB_Description = "Total head that a pump must give."
Attribute PUMP_HEAD.VB_ProcData.VB_Invoke_Func = " \n33"
    PUMP_HEAD = HsCall(Array("PUMP_HEAD", static_head, headloss, units, velocity, pressure, density, _
        gravity))
End Function

Public Function PUMP_POWER(Optional flow, Optional head, Optional units, Optional efficiency, _
        Optional density, Optional gravity) As Variant
Attribute PUMP_POWER.VB_Description = "Power given to the water or, with an efficiency, power at the shaft."
Attribute PUMP_POWER.VB_ProcData.VB_Invoke_Func = " \n33"
    PUMP_POWER = HsCall(Array("PUMP_POWER", flow, head, units, efficiency, density, gravity))
End Function

Public Function RATIONAL_Q(Optional runoff, Optional intensity, Optional area, Optional units) As Variant
Attribute RATIONAL_Q.VB_Description = "Peak storm flow by the rational method."
Attribute RATIONAL_Q.VB_ProcData.VB_Invoke_Func = " \n35"
    RATIONAL_Q = HsCall(Array("RATIONAL_Q", runoff, intensity, area, units))
End Function

Public Function RELATIVE_DENSITY(Optional density, Optional units, Optional reference) As Variant
Attribute RELATIVE_DENSITY.VB_Description = "Relative density (specific gravity): a density over that of water."
Attribute RELATIVE_DENSITY.VB_ProcData.VB_Invoke_Func = " \n24"
    RELATIVE_DENSITY = HsCall(Array("RELATIVE_DENSITY", density, units, reference))
End Function

Public Function RESISTANCE_DARCY(Optional diameter, Optional length, Optional f, Optional units, _
        Optional convention, Optional minor_k, Optional gravity) As Variant
Attribute RESISTANCE_DARCY.VB_Description = "Resistance r of a pipe in h = r Q2, for a friction factor that you give."
Attribute RESISTANCE_DARCY.VB_ProcData.VB_Invoke_Func = " \n32"
    RESISTANCE_DARCY = HsCall(Array("RESISTANCE_DARCY", diameter, length, f, units, convention, _
        minor_k, gravity))
End Function

Public Function RESISTANCE_HW(Optional diameter, Optional length, Optional c, Optional units) As Variant
Attribute RESISTANCE_HW.VB_Description = "Resistance r of a pipe in h = r Q^1.852, by Hazen-Williams."
Attribute RESISTANCE_HW.VB_ProcData.VB_Invoke_Func = " \n32"
    RESISTANCE_HW = HsCall(Array("RESISTANCE_HW", diameter, length, c, units))
End Function

Public Function RETURN_PERIOD(Optional probability, Optional years) As Variant
Attribute RETURN_PERIOD.VB_Description = "Return period of the event that has a given chance of being exceeded in so many years."
Attribute RETURN_PERIOD.VB_ProcData.VB_Invoke_Func = " \n34"
    RETURN_PERIOD = HsCall(Array("RETURN_PERIOD", probability, years))
End Function

Public Function REYNOLDS_NUMBER(Optional velocity, Optional diameter, Optional units, _
        Optional viscosity) As Variant
Attribute REYNOLDS_NUMBER.VB_Description = "Reynolds number of a full pipe. For a channel, give 4 times the hydraulic radius."
Attribute REYNOLDS_NUMBER.VB_ProcData.VB_Invoke_Func = " \n32"
    REYNOLDS_NUMBER = HsCall(Array("REYNOLDS_NUMBER", velocity, diameter, units, viscosity))
End Function

Public Function RUNOFF_COEFFICIENT(Optional surface, Optional bound) As Variant
Attribute RUNOFF_COEFFICIENT.VB_Description = "Runoff coefficient of a use of land or a kind of surface."
Attribute RUNOFF_COEFFICIENT.VB_ProcData.VB_Invoke_Func = " \n27"
    RUNOFF_COEFFICIENT = HsCall(Array("RUNOFF_COEFFICIENT", surface, bound))
End Function

Public Function SCREEN_VELOCITY(Optional velocity, Optional bar_width, Optional spacing, _
        Optional units, Optional clogged) As Variant
Attribute SCREEN_VELOCITY.VB_Description = "Velocity between the bars of a screen, clean or partly clogged."
Attribute SCREEN_VELOCITY.VB_ProcData.VB_Invoke_Func = " \n26"
    SCREEN_VELOCITY = HsCall(Array("SCREEN_VELOCITY", velocity, bar_width, spacing, units, clogged))
End Function

Public Function SCS_HYDROGRAPH(Optional storm, Optional area, Optional curve_number_, _
        Optional concentration, Optional units, Optional step, Optional peak_factor) As Variant
Attribute SCS_HYDROGRAPH.VB_Description = "Runoff hydrograph of a catchment in a storm, by the curve number and unit hydrograph."
Attribute SCS_HYDROGRAPH.VB_ProcData.VB_Invoke_Func = " \n35"
    SCS_HYDROGRAPH = HsCall(Array("SCS_HYDROGRAPH", storm, area, curve_number_, concentration, units, _
        step, peak_factor))
End Function

Public Function SCS_PEAK_FLOW(Optional rain, Optional curve_number_, Optional area, _
        Optional concentration, Optional storm_type, Optional units, Optional ponds) As Variant
Attribute SCS_PEAK_FLOW.VB_Description = "Peak flow from a 24-hour storm, by TR-55's graphical method."
Attribute SCS_PEAK_FLOW.VB_ProcData.VB_Invoke_Func = " \n35"
    SCS_PEAK_FLOW = HsCall(Array("SCS_PEAK_FLOW", rain, curve_number_, area, concentration, _
        storm_type, units, ponds))
End Function

Public Function SCS_RUNOFF(Optional rain, Optional curve_number_, Optional units, _
        Optional abstraction) As Variant
Attribute SCS_RUNOFF.VB_Description = "Depth of runoff from a storm's depth of rain, by the SCS curve number."
Attribute SCS_RUNOFF.VB_ProcData.VB_Invoke_Func = " \n35"
    SCS_RUNOFF = HsCall(Array("SCS_RUNOFF", rain, curve_number_, units, abstraction))
End Function

Public Function SCS_STORAGE(Optional inflow, Optional outflow, Optional runoff, Optional area, _
        Optional storm_type, Optional units) As Variant
Attribute SCS_STORAGE.VB_Description = "First estimate of the storage that holds a peak flow down to an allowed one, by TR-55."
Attribute SCS_STORAGE.VB_ProcData.VB_Invoke_Func = " \n35"
    SCS_STORAGE = HsCall(Array("SCS_STORAGE", inflow, outflow, runoff, area, storm_type, units))
End Function

Public Function SCS_STORM(Optional rain, Optional storm_type, Optional units, Optional step) As Variant
Attribute SCS_STORM.VB_Description = "The NRCS 24-hour design storm of type I, IA, II or III."
Attribute SCS_STORM.VB_ProcData.VB_Invoke_Func = " \n34"
    SCS_STORM = HsCall(Array("SCS_STORM", rain, storm_type, units, step))
End Function

Public Function SECTION_CAPACITY(Optional diameters, Optional gradient, Optional c, Optional units) As Variant
Attribute SECTION_CAPACITY.VB_Description = "What the pipes cut by a line across a network can carry, by the method of sections."
Attribute SECTION_CAPACITY.VB_ProcData.VB_Invoke_Func = " \n28"
    SECTION_CAPACITY = HsCall(Array("SECTION_CAPACITY", diameters, gradient, c, units))
End Function

Public Function SEEPAGE_DARCY(Optional conductivity, Optional gradient, Optional area, _
        Optional units) As Variant
Attribute SEEPAGE_DARCY.VB_Description = "Flow through the ground, by Darcy's law."
Attribute SEEPAGE_DARCY.VB_ProcData.VB_Invoke_Func = " \n40"
    SEEPAGE_DARCY = HsCall(Array("SEEPAGE_DARCY", conductivity, gradient, area, units))
End Function

Public Function SELF_CLEANSING(Optional mean_flow, Optional diameter, Optional slope, Optional units, _
        Optional n, Optional roughness, Optional gamma, Optional viscosity, Optional full_velocity, _
        Optional shallow_velocity) As Variant
Attribute SELF_CLEANSING.VB_Description = "Whether a foul sewer meets the three French rules for self-cleansing."
Attribute SELF_CLEANSING.VB_ProcData.VB_Invoke_Func = " \n36"
    SELF_CLEANSING = HsCall(Array("SELF_CLEANSING", mean_flow, diameter, slope, units, n, roughness, _
        gamma, viscosity, full_velocity, shallow_velocity))
End Function

Public Function SEWER_CAPACITY(Optional diameter, Optional slope, Optional units, Optional n, _
        Optional roughness, Optional gamma, Optional viscosity) As Variant
Attribute SEWER_CAPACITY.VB_Description = "Flow of a circular sewer running just full, by Manning, Prandtl-Colebrook or Bazin."
Attribute SEWER_CAPACITY.VB_ProcData.VB_Invoke_Func = " \n36"
    SEWER_CAPACITY = HsCall(Array("SEWER_CAPACITY", diameter, slope, units, n, roughness, gamma, _
        viscosity))
End Function

Public Function SEWER_CRITERIA(Optional code, Optional units, Optional sewer, Optional output) As Variant
Attribute SEWER_CRITERIA.VB_Description = "A code's criteria for sewers, as the tables criteria and by_size of SEWER_DESIGN."
Attribute SEWER_CRITERIA.VB_ProcData.VB_Invoke_Func = " \n27"
    SEWER_CRITERIA = HsCall(Array("SEWER_CRITERIA", code, units, sewer, output))
End Function

Public Function SEWER_DEPTH(Optional flow, Optional diameter, Optional slope, Optional units, _
        Optional n, Optional roughness, Optional gamma, Optional viscosity) As Variant
Attribute SEWER_DEPTH.VB_Description = "Depth of a uniform flow in a circular sewer; an error if the sewer is surcharged."
Attribute SEWER_DEPTH.VB_ProcData.VB_Invoke_Func = " \n36"
    SEWER_DEPTH = HsCall(Array("SEWER_DEPTH", flow, diameter, slope, units, n, roughness, gamma, _
        viscosity))
End Function

Public Function SEWER_DESIGN(Optional reaches, Optional units, Optional n, Optional roughness, _
        Optional gamma, Optional viscosity, Optional diameters, Optional criteria, Optional loads, _
        Optional output, Optional start, Optional by_size, Optional band) As Variant
Attribute SEWER_DESIGN.VB_Description = "Diameters, slopes, invert levels and checks for a tree of gravity sewers."
Attribute SEWER_DESIGN.VB_ProcData.VB_Invoke_Func = " \n36"
    SEWER_DESIGN = HsCall(Array("SEWER_DESIGN", reaches, units, n, roughness, gamma, viscosity, _
        diameters, criteria, loads, output, start, by_size, band))
End Function

Public Function SEWER_DIAMETER(Optional flow, Optional slope, Optional units, Optional n, _
        Optional roughness, Optional gamma, Optional viscosity, Optional depth_ratio) As Variant
Attribute SEWER_DIAMETER.VB_Description = "Least diameter of a circular sewer for a flow, running full or to a given depth ratio."
Attribute SEWER_DIAMETER.VB_ProcData.VB_Invoke_Func = " \n36"
    SEWER_DIAMETER = HsCall(Array("SEWER_DIAMETER", flow, slope, units, n, roughness, gamma, _
        viscosity, depth_ratio))
End Function

Public Function SEWER_GRADE_LINE(Optional reaches, Optional units, Optional n, Optional method, _
        Optional output, Optional min_freeboard, Optional loss_k, Optional bench, Optional start, _
        Optional end_, Optional most, Optional roughness, Optional gamma, Optional viscosity) As Variant
Attribute SEWER_GRADE_LINE.VB_Description = "Hydraulic and energy grade lines up a tree of sewers, with the level in every manhole."
Attribute SEWER_GRADE_LINE.VB_ProcData.VB_Invoke_Func = " \n36"
    SEWER_GRADE_LINE = HsCall(Array("SEWER_GRADE_LINE", reaches, units, n, method, output, _
        min_freeboard, loss_k, bench, start, end_, most, roughness, gamma, viscosity))
End Function

Public Function SEWER_LOADS(Optional reaches, Optional units, Optional unit_demand_, _
        Optional return_factor, Optional method, Optional peak_factor, Optional infiltration, _
        Optional min_flow, Optional occupancy, Optional density, Optional inflow_factor, _
        Optional by_length, Optional by_area) As Variant
Attribute SEWER_LOADS.VB_Description = "Wastewater loads accumulated down a tree of sewers, with each reach's design flow."
Attribute SEWER_LOADS.VB_ProcData.VB_Invoke_Func = " \n36"
    SEWER_LOADS = HsCall(Array("SEWER_LOADS", reaches, units, unit_demand_, return_factor, method, _
        peak_factor, infiltration, min_flow, occupancy, density, inflow_factor, by_length, by_area))
End Function

Public Function SEWER_VELOCITY(Optional flow, Optional diameter, Optional slope, Optional units, _
        Optional n, Optional roughness, Optional gamma, Optional viscosity) As Variant
Attribute SEWER_VELOCITY.VB_Description = "Velocity of a uniform flow in a part-full circular sewer."
Attribute SEWER_VELOCITY.VB_ProcData.VB_Invoke_Func = " \n36"
    SEWER_VELOCITY = HsCall(Array("SEWER_VELOCITY", flow, diameter, slope, units, n, roughness, _
        gamma, viscosity))
End Function

Public Function SPECIFIC_WEIGHT(Optional density, Optional units, Optional gravity) As Variant
Attribute SPECIFIC_WEIGHT.VB_Description = "Specific weight of a fluid from its density."
Attribute SPECIFIC_WEIGHT.VB_ProcData.VB_Invoke_Func = " \n24"
    SPECIFIC_WEIGHT = HsCall(Array("SPECIFIC_WEIGHT", density, units, gravity))
End Function

Public Function STOCK_DIAMETER(Optional diameter, Optional units, Optional series, Optional sizes) As Variant
Attribute STOCK_DIAMETER.VB_Description = "The next stock size up from a diameter."
Attribute STOCK_DIAMETER.VB_ProcData.VB_Invoke_Func = " \n32"
    STOCK_DIAMETER = HsCall(Array("STOCK_DIAMETER", diameter, units, series, sizes))
End Function

Public Function STOCK_DIAMETERS(Optional series, Optional units) As Variant
Attribute STOCK_DIAMETERS.VB_Description = "The stock diameters of a series, as a column under a heading."
Attribute STOCK_DIAMETERS.VB_ProcData.VB_Invoke_Func = " \n27"
    STOCK_DIAMETERS = HsCall(Array("STOCK_DIAMETERS", series, units))
End Function

Public Function STORAGE_BALANCING(Optional daily_demand, Optional pattern, Optional units, _
        Optional pumping_hours, Optional start_hour, Optional supply) As Variant
Attribute STORAGE_BALANCING.VB_Description = "Volume that evens out inflow and demand over a day, by the mass curve."
Attribute STORAGE_BALANCING.VB_ProcData.VB_Invoke_Func = " \n37"
    STORAGE_BALANCING = HsCall(Array("STORAGE_BALANCING", daily_demand, pattern, units, _
        pumping_hours, start_hour, supply))
End Function

Public Function STORAGE_MASS_CURVE(Optional daily_demand, Optional pattern, Optional units, _
        Optional pumping_hours, Optional start_hour, Optional supply) As Variant
Attribute STORAGE_MASS_CURVE.VB_Description = "The mass curve table behind STORAGE_BALANCING."
Attribute STORAGE_MASS_CURVE.VB_ProcData.VB_Invoke_Func = " \n37"
    STORAGE_MASS_CURVE = HsCall(Array("STORAGE_MASS_CURVE", daily_demand, pattern, units, _
        pumping_hours, start_hour, supply))
End Function

Public Function STORAGE_TOTAL(Optional balancing, Optional fire_reserve, Optional units, _
        Optional daily_demand, Optional breakdown_hours, Optional fire_flow, Optional fire_hours) As Variant
Attribute STORAGE_TOTAL.VB_Description = "Capacity of a service reservoir: balancing volume, breakdown reserve and fire reserve."
Attribute STORAGE_TOTAL.VB_ProcData.VB_Invoke_Func = " \n37"
    STORAGE_TOTAL = HsCall(Array("STORAGE_TOTAL", balancing, fire_reserve, units, daily_demand, _
        breakdown_hours, fire_flow, fire_hours))
End Function

Public Function STORM_CAQUOT(Optional reaches, Optional a, Optional b, Optional units, _
        Optional correction, Optional parallel_length, Optional surfaces) As Variant
Attribute STORM_CAQUOT.VB_Description = "Storm flows down a tree of sewers by Caquot's method, assembled in series and parallel."
Attribute STORM_CAQUOT.VB_ProcData.VB_Invoke_Func = " \n35"
    STORM_CAQUOT = HsCall(Array("STORM_CAQUOT", reaches, a, b, units, correction, parallel_length, _
        surfaces))
End Function

Public Function STORM_RATIONAL(Optional reaches, Optional a, Optional b, Optional inlet_time, _
        Optional units, Optional n, Optional roughness, Optional gamma, Optional viscosity, _
        Optional diameters, Optional criteria, Optional velocity, Optional rain, Optional min_time, _
        Optional time_to, Optional surfaces, Optional paths, Optional by_size) As Variant
Attribute STORM_RATIONAL.VB_Description = "Storm flows down a tree of sewers by the rational method, iterated on travel time."
Attribute STORM_RATIONAL.VB_ProcData.VB_Invoke_Func = " \n35"
    STORM_RATIONAL = HsCall(Array("STORM_RATIONAL", reaches, a, b, inlet_time, units, n, roughness, _
        gamma, viscosity, diameters, criteria, velocity, rain, min_time, time_to, surfaces, paths, _
        by_size))
End Function

Public Function STREET_INLETS(Optional inlets, Optional units, Optional intensity, Optional n, _
        Optional gutter_width, Optional depression) As Variant
Attribute STREET_INLETS.VB_Description = "Spread, capture and bypass at each inlet of a street, with the bypass carried downhill."
Attribute STREET_INLETS.VB_ProcData.VB_Invoke_Func = " \n38"
    STREET_INLETS = HsCall(Array("STREET_INLETS", inlets, units, intensity, n, gutter_width, _
        depression))
End Function

Public Function SURGE_JOUKOWSKY(Optional velocity_change, Optional wave_speed_, Optional units, _
        Optional gravity) As Variant
Attribute SURGE_JOUKOWSKY.VB_Description = "Surge head when a flow is stopped within the time 2 L/a."
Attribute SURGE_JOUKOWSKY.VB_ProcData.VB_Invoke_Func = " \n30"
    SURGE_JOUKOWSKY = HsCall(Array("SURGE_JOUKOWSKY", velocity_change, wave_speed_, units, gravity))
End Function

Public Function SWAMEE_JAIN_F(Optional reynolds, Optional relative_roughness) As Variant
Attribute SWAMEE_JAIN_F.VB_Description = "Darcy friction factor from Swamee and Jain's approximation to Colebrook, as EPANET uses."
Attribute SWAMEE_JAIN_F.VB_ProcData.VB_Invoke_Func = " \n32"
    SWAMEE_JAIN_F = HsCall(Array("SWAMEE_JAIN_F", reynolds, relative_roughness))
End Function

Public Function TANK_DIAMETER(Optional volume, Optional units, Optional cost_ratio, Optional depth) As Variant
Attribute TANK_DIAMETER.VB_Description = "Diameter of the cheapest cylindrical tank of a capacity, or of one with a given depth."
Attribute TANK_DIAMETER.VB_ProcData.VB_Invoke_Func = " \n37"
    TANK_DIAMETER = HsCall(Array("TANK_DIAMETER", volume, units, cost_ratio, depth))
End Function

Public Function THERMAL_STRESS(Optional modulus, Optional expansion, Optional temperature_change, _
        Optional units) As Variant
Attribute THERMAL_STRESS.VB_Description = "Stress along a pipe that cannot expand or contract. Cooling gives tension."
Attribute THERMAL_STRESS.VB_ProcData.VB_Invoke_Func = " \n30"
    THERMAL_STRESS = HsCall(Array("THERMAL_STRESS", modulus, expansion, temperature_change, units))
End Function

Public Function TRAVEL_TIME(Optional segment, Optional length, Optional slope, Optional units, _
        Optional n, Optional rain, Optional hydraulic_radius) As Variant
Attribute TRAVEL_TIME.VB_Description = "Travel time along one segment of a flow path. Their sum is the time of concentration."
Attribute TRAVEL_TIME.VB_ProcData.VB_Invoke_Func = " \n35"
    TRAVEL_TIME = HsCall(Array("TRAVEL_TIME", segment, length, slope, units, n, rain, _
        hydraulic_radius))
End Function

Public Function UNIT_CONVERT(Optional value, Optional from_unit, Optional to_unit) As Variant
Attribute UNIT_CONVERT.VB_Description = "Convert a number between two units of the same kind."
Attribute UNIT_CONVERT.VB_ProcData.VB_Invoke_Func = " \n39"
    UNIT_CONVERT = HsCall(Array("UNIT_CONVERT", value, from_unit, to_unit))
End Function

Public Function UNIT_DEMAND(Optional user, Optional units, Optional bound) As Variant
Attribute UNIT_DEMAND.VB_Description = "Daily demand for water of each person, pupil, hospital bed or hotel room."
Attribute UNIT_DEMAND.VB_ProcData.VB_Invoke_Func = " \n27"
    UNIT_DEMAND = HsCall(Array("UNIT_DEMAND", user, units, bound))
End Function

Public Function UNIT_HYDROGRAPH(Optional area, Optional concentration, Optional runoff, _
        Optional units, Optional step, Optional peak_factor) As Variant
Attribute UNIT_HYDROGRAPH.VB_Description = "The NRCS unit hydrograph: the flow from a depth of runoff that forms in one step."
Attribute UNIT_HYDROGRAPH.VB_ProcData.VB_Invoke_Func = " \n35"
    UNIT_HYDROGRAPH = HsCall(Array("UNIT_HYDROGRAPH", area, concentration, runoff, units, step, _
        peak_factor))
End Function

Public Function WALL_THICKNESS(Optional pressure, Optional diameter, Optional allowable_stress, _
        Optional units, Optional joint_efficiency, Optional allowance) As Variant
Attribute WALL_THICKNESS.VB_Description = "Wall thickness that keeps the hoop stress to an allowable value."
Attribute WALL_THICKNESS.VB_ProcData.VB_Invoke_Func = " \n30"
    WALL_THICKNESS = HsCall(Array("WALL_THICKNESS", pressure, diameter, allowable_stress, units, _
        joint_efficiency, allowance))
End Function

Public Function WASTEWATER_FLOW(Optional population, Optional unit_demand_, Optional units, _
        Optional return_factor) As Variant
Attribute WASTEWATER_FLOW.VB_Description = "Mean daily flow of domestic wastewater. Leakage from the mains is no part of the use."
Attribute WASTEWATER_FLOW.VB_ProcData.VB_Invoke_Func = " \n36"
    WASTEWATER_FLOW = HsCall(Array("WASTEWATER_FLOW", population, unit_demand_, units, return_factor))
End Function

Public Function WASTEWATER_PEAK_FACTOR(Optional mean_flow, Optional units, Optional method, _
        Optional population) As Variant
Attribute WASTEWATER_PEAK_FACTOR.VB_Description = "Peak factor of domestic wastewater, from its mean flow or from the population."
Attribute WASTEWATER_PEAK_FACTOR.VB_ProcData.VB_Invoke_Func = " \n36"
    WASTEWATER_PEAK_FACTOR = HsCall(Array("WASTEWATER_PEAK_FACTOR", mean_flow, units, method, _
        population))
End Function

Public Function WATER_DENSITY(Optional temperature, Optional units) As Variant
Attribute WATER_DENSITY.VB_Description = "Density of fresh water at atmospheric pressure."
Attribute WATER_DENSITY.VB_ProcData.VB_Invoke_Func = " \n24"
    WATER_DENSITY = HsCall(Array("WATER_DENSITY", temperature, units))
End Function

Public Function WATER_PROFILE(Optional shape, Optional flow, Optional width, Optional slope, _
        Optional n, Optional depth, Optional length, Optional units, Optional side_slope, _
        Optional height, Optional steps) As Variant
Attribute WATER_PROFILE.VB_Description = "Backwater or drawdown curve in a prismatic channel or pipe, from a known depth."
Attribute WATER_PROFILE.VB_ProcData.VB_Invoke_Func = " \n29"
    WATER_PROFILE = HsCall(Array("WATER_PROFILE", shape, flow, width, slope, n, depth, length, units, _
        side_slope, height, steps))
End Function

Public Function WATER_VAPOUR_PRESSURE(Optional temperature, Optional units) As Variant
Attribute WATER_VAPOUR_PRESSURE.VB_Description = "Absolute pressure at which water boils at a temperature."
Attribute WATER_VAPOUR_PRESSURE.VB_ProcData.VB_Invoke_Func = " \n24"
    WATER_VAPOUR_PRESSURE = HsCall(Array("WATER_VAPOUR_PRESSURE", temperature, units))
End Function

Public Function WATER_VISCOSITY(Optional temperature, Optional units, Optional kind) As Variant
Attribute WATER_VISCOSITY.VB_Description = "Viscosity of fresh water. The kinematic one is what the pipe functions take."
Attribute WATER_VISCOSITY.VB_ProcData.VB_Invoke_Func = " \n24"
    WATER_VISCOSITY = HsCall(Array("WATER_VISCOSITY", temperature, units, kind))
End Function

Public Function WAVE_SPEED(Optional diameter, Optional thickness, Optional modulus, Optional units, _
        Optional restraint, Optional bulk_modulus_, Optional density) As Variant
Attribute WAVE_SPEED.VB_Description = "Speed of a pressure wave in an elastic pipe, full of liquid with no free air."
Attribute WAVE_SPEED.VB_ProcData.VB_Invoke_Func = " \n30"
    WAVE_SPEED = HsCall(Array("WAVE_SPEED", diameter, thickness, modulus, units, restraint, _
        bulk_modulus_, density))
End Function

Public Function WEIGHTED_RUNOFF(Optional areas, Optional runoffs, Optional units) As Variant
Attribute WEIGHTED_RUNOFF.VB_Description = "Runoff coefficient of a catchment with several kinds of surface, weighted by area."
Attribute WEIGHTED_RUNOFF.VB_ProcData.VB_Invoke_Func = " \n35"
    WEIGHTED_RUNOFF = HsCall(Array("WEIGHTED_RUNOFF", areas, runoffs, units))
End Function

Public Function WELL_CONDUCTIVITY(Optional flow, Optional thickness, Optional distance_1, _
        Optional drawdown_1, Optional distance_2, Optional drawdown_2, Optional aquifer, _
        Optional units) As Variant
Attribute WELL_CONDUCTIVITY.VB_Description = "Hydraulic conductivity from a steady pumping test with two piezometers."
Attribute WELL_CONDUCTIVITY.VB_ProcData.VB_Invoke_Func = " \n40"
    WELL_CONDUCTIVITY = HsCall(Array("WELL_CONDUCTIVITY", flow, thickness, distance_1, drawdown_1, _
        distance_2, drawdown_2, aquifer, units))
End Function

Public Function WELL_CRITICAL_VELOCITY(Optional conductivity, Optional units) As Variant
Attribute WELL_CRITICAL_VELOCITY.VB_Description = "Filtration velocity at a well's face above which fine sand is drawn in."
Attribute WELL_CRITICAL_VELOCITY.VB_ProcData.VB_Invoke_Func = " \n40"
    WELL_CRITICAL_VELOCITY = HsCall(Array("WELL_CRITICAL_VELOCITY", conductivity, units))
End Function

Public Function WELL_CRITICAL_YIELD(Optional conductivity, Optional height, Optional radius, _
        Optional units) As Variant
Attribute WELL_CRITICAL_YIELD.VB_Description = "Maximum flow that a well can take without drawing in fine sand."
Attribute WELL_CRITICAL_YIELD.VB_ProcData.VB_Invoke_Func = " \n40"
    WELL_CRITICAL_YIELD = HsCall(Array("WELL_CRITICAL_YIELD", conductivity, height, radius, units))
End Function

Public Function WELL_DRAWDOWN(Optional flow, Optional conductivity, Optional thickness, _
        Optional radius, Optional aquifer, Optional units, Optional influence_radius, _
        Optional distance) As Variant
Attribute WELL_DRAWDOWN.VB_Description = "Steady drawdown in a well, or at a distance from it, for a given flow."
Attribute WELL_DRAWDOWN.VB_ProcData.VB_Invoke_Func = " \n40"
    WELL_DRAWDOWN = HsCall(Array("WELL_DRAWDOWN", flow, conductivity, thickness, radius, aquifer, _
        units, influence_radius, distance))
End Function

Public Function WELL_INFLUENCE_RADIUS(Optional drawdown, Optional conductivity, Optional units) As Variant
Attribute WELL_INFLUENCE_RADIUS.VB_Description = "Radius of influence of a well, by Sichardt's rough rule."
Attribute WELL_INFLUENCE_RADIUS.VB_ProcData.VB_Invoke_Func = " \n40"
    WELL_INFLUENCE_RADIUS = HsCall(Array("WELL_INFLUENCE_RADIUS", drawdown, conductivity, units))
End Function

Public Function WELL_TRANSIENT_RADIUS(Optional conductivity, Optional thickness, Optional hours, _
        Optional storativity, Optional units, Optional method) As Variant
Attribute WELL_TRANSIENT_RADIUS.VB_Description = "Radius of influence of a well after a time of pumping."
Attribute WELL_TRANSIENT_RADIUS.VB_ProcData.VB_Invoke_Func = " \n40"
    WELL_TRANSIENT_RADIUS = HsCall(Array("WELL_TRANSIENT_RADIUS", conductivity, thickness, hours, _
        storativity, units, method))
End Function

Public Function WELL_YIELD(Optional drawdown, Optional conductivity, Optional thickness, _
        Optional radius, Optional aquifer, Optional units, Optional influence_radius) As Variant
Attribute WELL_YIELD.VB_Description = "Steady yield of a well for a given drawdown."
Attribute WELL_YIELD.VB_ProcData.VB_Invoke_Func = " \n40"
    WELL_YIELD = HsCall(Array("WELL_YIELD", drawdown, conductivity, thickness, radius, aquifer, _
        units, influence_radius))
End Function
