"""Every key of OSMOSE 3.0 to 4.4, as patterns: # stands for an index, * for anything and {a,b} for a choice."""

import difflib
import re
from collections.abc import Iterator
from functools import cache, lru_cache

from halieus.config.output import SWITCHES

_SELECTIVITY = "selectivity.{{type,a50,l50,l75}{,.file,.shift},tiny}"
_PERIOD = "steps,years,initialYear,lastYear"

CURRENT = f"""
    osmose.{{version,configuration*}}
    simulation.{{nspecies,nresource,nbackground,nfisheries,nsimulation,nschool,nschool.sp#,restart.file}}
    simulation.time.{{ndtPerYear,nyear,nstep}}
    simulation.{{fishing.mortality,incoming.flux,bioen,genetic}}.enabled economy.enabled
    grid.{{netcdf.file,var.lat,var.lon,var.mask}}
    species.{{name,type,lifespan,lInf,K,t0,lmax,sexratio,relativefecundity,delta.lmax.factor}}.sp#
    species.{{egg.size,egg.weight,maturity.size,maturity.age,first.feeding.age,vonbertalanffy.threshold.age}}.sp#
    species.length2weight.{{condition.factor,allometric.power}}.sp#
    species.{{TL,size.min,size.max,accessibility2fish,accessibility2fish.file,file,multiplier,offset}}.sp#
    species.biomass.{{total.sp#,nsteps.year,nsteps.year.sp#}}
    species.{{nclass,length,age,trophic.level,size.proportion,size.proportion.file}}.sp#
    growth.{{java.classname,exponential.{{ke,lstart,thr.age}},gompertz.{{kg,linf,tg,thr.age}}}}.sp#
    reproduction.{{season.file.sp#,normalisation.enabled}}
    population.seeding.{{biomass.sp#,year.max}}
    population.initialization.{{file,relativebiomass.enabled,{{biomass,size,relativebiomass,age,nschool,tl}}.sp#}}
    flux.incoming.byDt.{{byAge,bySize}}.file.sp#
    movement.{{distribution.method,distribution.ncell,randomwalk.range}}.sp#
    movement.{{species,initialAge,lastAge}}.map#
    {{,fisheries.,surveys.,output.regions.}}movement.{{netcdf.enabled,{{file,variable,nsteps.year,{_PERIOD}}}.map#}}
    {{fisheries.movement.fishery,surveys.movement.survey,output.regions.movement.region}}.map#
    predation.{{efficiency.critical,ingestion.rate.max}}.sp#
    predation.predPrey.{{sizeRatio.min.sp#,sizeRatio.max.sp#,stage.structure,stage.structure.sp#,stage.threshold.sp#}}
    predation.accessibility.{{file,stage.structure,{{file,{_PERIOD}}}.acc#}}
    mortality.{{subdt,out.rate.sp#,starvation.rate.max.sp#}}
    mortality.additional.{{,larva.}}rate{{,.bytDt.file,.multiplier,.shift,.seasonality,.seasonality.file}}.sp#
    mortality.additional.{{rate.byDt.byAge,rate.byDt.bySize,spatial.distrib}}.file.sp#
    mortality.fishing.{{rate,catches}}{{,.byYear.file,.byDt.byAge.file,.byDt.bySize.file}}.sp#
    mortality.fishing.{{recruitment.age,recruitment.size,season.distrib.file,spatial.distrib.file}}.sp#
    mpa.{{file,start.year,end.year}}.mpa#
    fisheries.{{enabled,catchability.file,discards.file}}
    fisheries.catchability.{{file,{_PERIOD}}}.cat# fisheries.discards.{{file,{_PERIOD}}}.dis#
    fisheries.{{name,period.number,period.start,seasonality,seasonality.file,{_SELECTIVITY}}}.fsh#
    fisheries.rate.{{base,base.log,base.shift,byperiod{{,.log,.file,.log.file,.file.log}}}}.fsh#
    surveys.{{name,enabled,{_SELECTIVITY}}}.sr# output.regions.{{name,enabled}}.rg#
    output.{{file.prefix,csv.separator,netcdf.format,start.year,recordfrequency.ndt,step0.include}}
    output.{{restart.spinup,restart.recordfrequency.ndt,cutoff.enabled,cutoff.age.sp#,cutoff.size.sp#}}
    output.diet.stage.{{structure,threshold.sp#}} output.distrib.by{{Size,Age,TL,Weight}}.{{min,max,incr}}
    output.{{{",".join(SWITCHES)}}}.enabled
"""

OLDER = """
    simulation.{nplankton,use.bioen,restart.recordfrequency.ndt,restart.spinup} mortality.algorithm
    grid.{java.classname,ncolumn,nline,nlon,nlat,mask.file,{upleft,lowright}.{lat,lon},stride} ltl.*
    plankton.{name,TL,size.min,size.max,accessibility2fish{,.file},biomass.total,file,multiplier,conversion2tons}.plk#
    resource.{name,TL,size.min,size.max,accessibility2fish{,.file},biomass.total,file,multiplier,conversion2tons}.rsc#
    mortality.natural.{,larva.}rate{,.bytDt.file}.sp#
    mortality.natural.{rate.byDt.byAge,rate.byDt.bySize,spatial.distrib}.file.sp#
    movement.map#.{species,file,season,age.min,age.max,year.min,year.max}
    movement.{season,age.min,age.max,year.min,year.max}.map#
    population.initialization.{method,spectrum.*} reproduction.season.file
    flux.incoming.{season.file,{season.file,biomass,size,age}.sp#} predation.accessibility.stage.threshold.sp#
    species.larva2adults.agethres.sp# fisheries.{season.start,season.number,rate.bySeason}.fsh# *.bkg#
    output.size.spectrum.{enabled,size.min,size.max,size.range} output.TL.{perAge,perSize,spectrum}.enabled
    output.{yield,yieldN}{,.bySize,.byAge}.enabled output.mortality.{natural,naturalN}.{bySize,byAge}.enabled
    output.spatial{abundance,biomass,size,enet,enetlarvae,enetjuv,Mstarv,Mpred,dg,egg}.enabled
"""

NEWER = """
    {module,process}.multispecies.fisheries.enabled
    module.{bioenergetics,genetics,bioeconomics,population.initialisation}.enabled
    simulation.{restart.enabled,restart.spinup.nyear,nschool.multiplier} grid.single.cell.enabled
    output.{fisheries{,.byAge,.bySize},spatial.fisheries}.enabled
    species.biomass{,.file,.varname,.mode,.constant}.sp# species.relative.biomass.*
    species.{beta,multiplier.log,is.enabled,growth.model}.sp# species.maturity.{mode,{mode,l50,l75}.sp#}
    {,species.}reproduction.mode.sp# species.reproduction.{strategy,postspawning.survivaltime}.sp#
    mortality.additional.{rate.log,larva.rate.log,larva.referencedensity,neonate.rate}.sp#
    simulation.{restart.spinup.nstep,growth.byWeight,resources.computePercent.legacy,kill.if.no.school.enabled}
    movement.{random.walk.coef,base.search.radius}.sp#
"""

SEEDS = """
    {movement,reproduction,genetics,stochastic.mortality,population.initialization}.randomseed.fixed
    {stochastic.mortality,population.initialization}.seed simulation.fixed.seed.enabled
"""

# Java's outputs that Halieus does not write.
UNWRITTEN = """
    output.{abundance.age1,age.at.death,evolvingtraits,spatialagespecies,spatialsizespecies}.enabled
    output.{biomass,abundance,yield.biomass,yield.abundance,diet.composition}.{byAge,bySize,byTL}.netcdf.enabled
    output.{diet.composition,diet.pressure,meanSize.byAge,mortality.perSpecies.byAge}.netcdf.enabled
    output.{enet,fecondity,fishery,ingest,maintenance,rho,mortality.additional,mortality.additionalN}.by{Age,Size}.enabled
    output.{nschool,ndeadschool}{,.byAge,.bySize}.enabled output.{meanGonadWeight,meanSomaticWeight}.byAge.enabled
    output.{bioen,meanTraits}.*.enabled output.individual*.enabled output.fishing.{accessible,harvested}.biomass
    output.spatial.{dg,egg,enet,enet.juv,enet.larvae,mpred,mstarv,yield.abundance,fishery}.enabled
"""

# Documented, or common in published configurations, but never read by Java 4.3.3. Each has its remedy.
IGNORED_BY_JAVA = {
    "*.finalYear.{map,acc,cat,dis}#": "Write lastYear in place of finalYear.",
    "species.trophiclevel.sp#": "Use species.trophic.level.sp# instead.",
    "fisheries.rate.base.log.enabled.fsh#": "Give a logarithm as fisheries.rate.base.log.fsh#.",
    "fishing.mortality.enabled": "Use simulation.fishing.mortality.enabled to switch fishing off.",
    "mortality.fishing.type": "Remove it; each species' own keys choose between a rate and a catch.",
    "output.distrib.by{Size,Age,TL,Weight}.{min,max,incr}.sp{,.}#": "Set min, max and incr once, without .sp#.",
    "output.diet.stage.structure.sp#": "Use output.diet.stage.structure for all species.",
    "fisheries.{yield,catchatlength,selectivity}.*.sp#": "Remove it, or set it for a fishery with .fsh#.",
}

# These never change a result: they tune Java, serve its R package, or belong to a module that is switched off.
INERT = """
    simulation.{ncpu,time.start,bioen.phit.enabled,bioen.fo2.enabled} grid.{var.surf,java.classname}
    output.{dir.path,flush.enabled,netcdf.chunk,netcdf.deflate.level,netcdf.shuffle,individual.freq,age.death.cutoff.dt}
    {movement.checks,fisheries.check}.enabled species.{file.caching,biomass.file.caching,taxa,egg.density}.sp#
    ltl.{java.classname,integration.depth,netcdf.var.*,netcdf.dim.*,netcdf.grid.file}
    {plankton,resource,species}.conversion2tons.{plk,rsc,sp}# population.initialization.tl.sp#
    {observed,initialization,osmose.user,temperature,oxygen,evolution,economic,bioen,species.bioen,species.oxygen}.*
    predation.*.bioen.sp# *.trait.* species.{zlayer,larvae.growth.threshold.age,prices.file}.sp#
    species.{sizeconsumption,stock}.elasticity.sp# consumption.elasticity baseline.costs.file.fsh#
    population.genotype.transmission.year.start
"""

_ALL = " ".join((CURRENT, OLDER, NEWER, SEEDS, UNWRITTEN, INERT, *IGNORED_BY_JAVA))
_INDEX = re.compile(r"(?:(?<=\.(?:sp|rg|sr))|(?<=\.(?:map|fsh|mpa|plk|rsc|bkg|acc|cat|dis|sp\.)))[0-9]+(?=\.|$)")
_INNERMOST_CHOICE = re.compile(r"\{([^{}]*)\}")


def is_osmose_key(key: str) -> bool:
    """Whether any version of OSMOSE has this key, in any letter case."""
    return matches(key.strip().lower(), _ALL)


def suggest_osmose_key(key: str) -> str | None:
    """The known key that is spelt most like this one, if any is close."""
    key = key.strip().lower()
    index = re.search(r"([0-9]+)$", key) or _INDEX.search(key)
    closest = _closest(re.sub(r"[0-9]+$", "#", form_of(key)))
    return closest and closest.replace("#", index[0] if index else "0")


@lru_cache(maxsize=16384)
def form_of(key: str) -> str:
    """The key with # for its index."""
    return _INDEX.sub("#", key)


def spellings(patterns: str, like: str) -> list[str]:
    """The patterns' keys in their usual letter case, with the index that the key `like` has."""
    index = _INDEX.search(like)
    return [form.replace("#", index[0] if index else "#") for form in sorted(_compiled(patterns)[0].values())]


def matches(key: str, patterns: str) -> bool:
    plain, wild = _compiled(patterns)
    return form_of(key) in plain or wild.fullmatch(form_of(key)) is not None


@lru_cache(maxsize=1024)
def _closest(form: str) -> str | None:
    # An old key is offered only when no current one is nearly as close.
    for patterns, cutoff in ((CURRENT, 0.9), (_ALL, 0.9), (CURRENT, 0.8)):
        spellings = _compiled(patterns)[0]
        if closest := difflib.get_close_matches(form, spellings, n=1, cutoff=cutoff):
            return spellings[closest[0]]
    return None


@cache
def _compiled(patterns: str) -> tuple[dict[str, str], re.Pattern[str]]:
    """The plain forms by their lower case, and one expression for those with a *."""
    forms = [form for pattern in patterns.split() for form in _expand(pattern)]
    wild = "|".join(re.escape(form.lower()).replace(r"\*", ".*") for form in forms if "*" in form)
    return {form.lower(): form for form in forms if "*" not in form}, re.compile(wild or "(?!)")


def _expand(pattern: str) -> Iterator[str]:
    pending, seen = [pattern], set()
    while pending:
        form = pending.pop()
        if form in seen:
            continue
        seen.add(form)
        if choice := _INNERMOST_CHOICE.search(form):
            pending += (form[: choice.start()] + option + form[choice.end() :] for option in choice[1].split(","))
        else:
            yield form
