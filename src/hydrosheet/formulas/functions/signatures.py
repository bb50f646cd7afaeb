"""The worksheet functions that formualizer computes, by what they take.

A signature has a letter for each argument:

    n  a number       t  a text       b  TRUE or FALSE       v  any value but an error
    e  any value      r  a range      s  a range, or a number
    a  an array, worked out as one in any formula
    x  an expression, which the function works out if it needs to

A function that is given an array for n, t, b, v or e is applied to each element. Optional
arguments follow "|"; "*" repeats the last letter, and "**" the last two. A skipped
argument is a blank, unless its letter is a capital: then it is left out.

Each function here is compared with LibreOffice by the tests. One that differed has its own
definition in another module of this package.
"""

LIBRARY = {
    "": "PI RAND NOW TODAY",
    "n": "ABS ACOS ACOSH ACOT ACOTH ASIN ASINH ATAN ATANH COS COSH COT COTH CSC CSCH DEGREES EVEN "
    "EXP FACT FACTDOUBLE FISHER FISHERINV GAMMALN GAMMALN.PRECISE LN LOG10 ODD RADIANS SEC "
    "SECH SIGN SIN SINH SQRT SQRTPI TAN TANH ISEVEN ISODD ERFC ERFC.PRECISE ERF.PRECISE GAUSS PHI "
    "NORM.S.INV CHAR UNICHAR DAY MONTH YEAR HOUR MINUTE SECOND ISOWEEKNUM",
    "n|n": "LOG ERF DELTA GESTEP WEEKDAY WEEKNUM ROMAN",
    "nn": "ATAN2 COMBIN COMBINA PERMUT QUOTIENT RANDBETWEEN BESSELI BESSELJ BESSELK BESSELY T.INV "
    "T.INV.2T T.DIST.2T T.DIST.RT CHISQ.DIST.RT CHISQ.INV CHISQ.INV.RT EDATE EOMONTH DAYS EFFECT "
    "NOMINAL BITAND BITOR BITXOR",
    "nb": "NORM.S.DIST",
    "nnb": "T.DIST CHISQ.DIST EXPON.DIST POISSON.DIST",
    "nnn": "DATE TIME NORM.INV LOGNORM.INV GAMMA.INV STANDARDIZE CONFIDENCE.NORM CONFIDENCE.T "
    "BINOM.INV F.DIST.RT F.INV F.INV.RT SLN RRI PDURATION",
    "nnnb": "NORM.DIST LOGNORM.DIST GAMMA.DIST WEIBULL.DIST BINOM.DIST NEGBINOM.DIST F.DIST",
    "nnnb|nn": "BETA.DIST",
    "nnn|nn": "BETA.INV PMT PV FV NPER",
    "nnn|nnn": "RATE",
    "nnnn": "SYD",
    "nnnn|n": "DB DDB",
    "nnnn|nn": "IPMT PPMT",
    "nnnnnn": "CUMIPMT CUMPRINC",
    "nn|n": "YEARFRAC DAYS360",
    "nnt": "DATEDIF",
    "nn|r": "NETWORKDAYS WORKDAY",
    "n|Nb": "FIXED",
    "t": "LEN PROPER CLEAN CODE UNICODE ARABIC",
    "t|n": "LEFT RIGHT",
    "tnn": "MID",
    "tnnt": "REPLACE",
    "tt": "EXACT",
    "tt|n": "FIND TEXTBEFORE TEXTAFTER",
    "t|tt": "NUMBERVALUE",
    "r*": "COUNTA",
    "s*": "SUM SUMSQ PRODUCT MIN MAX MINA MAXA AVERAGE AVERAGEA MEDIAN "
    "GEOMEAN HARMEAN AVEDEV DEVSQ STDEV.S STDEV.P VAR.S VAR.P SKEW SKEW.P KURT GCD LCM",
    "rn": "SMALL PERCENTILE.INC PERCENTILE.EXC QUARTILE.INC QUARTILE.EXC TRIMMEAN",
    "rn|n": "PERCENTRANK.INC",
    "nr|n": "RANK.EQ RANK.AVG",
    "nnnr": "SERIESSUM",
    "aa": "FREQUENCY",
    "a": "TRANSPOSE",
    "a|nb": "TOCOL TOROW",
    "aN|N": "TAKE DROP",
    "an*": "CHOOSECOLS CHOOSEROWS",
}

# Older names of the same functions.
ALIASES = {
    "STDEV": "STDEV.S",
    "STDEVP": "STDEV.P",
    "VAR": "VAR.S",
    "VARP": "VAR.P",
    "RANK": "RANK.EQ",
    "PERCENTILE": "PERCENTILE.INC",
    "PERCENTRANK": "PERCENTRANK.INC",
    "QUARTILE": "QUARTILE.INC",
    "NORMDIST": "NORM.DIST",
    "NORMINV": "NORM.INV",
    "NORMSINV": "NORM.S.INV",
    "LOGINV": "LOGNORM.INV",
    "GAMMADIST": "GAMMA.DIST",
    "GAMMAINV": "GAMMA.INV",
    "WEIBULL": "WEIBULL.DIST",
    "BINOMDIST": "BINOM.DIST",
    "CRITBINOM": "BINOM.INV",
    "EXPONDIST": "EXPON.DIST",
    "POISSON": "POISSON.DIST",
    "CHIDIST": "CHISQ.DIST.RT",
    "CHIINV": "CHISQ.INV.RT",
    "FDIST": "F.DIST.RT",
    "FINV": "F.INV.RT",
    "TINV": "T.INV.2T",
    "BETAINV": "BETA.INV",
    "CONFIDENCE": "CONFIDENCE.NORM",
}

# Functions that Excel and LibreOffice have, and the embedded engine does not.
LACKING = frozenset(
    """
    ACCRINT ACCRINTM AREAS ASC BASE BETADIST BIN2DEC BIN2HEX BITLSHIFT BITRSHIFT CELL CHISQ.TEST
    CHITEST COMPLEX DATEVALUE DAVERAGE DCOUNT DCOUNTA DEC2BIN DEC2HEX DECIMAL DGET DMAX DMIN DOLLAR
    DPRODUCT DSTDEV DSTDEVP DSUM DVAR DVARP F.TEST FINDB FTEST FVSCHEDULE GETPIVOTDATA HEX2BIN
    HEX2DEC HYPGEOM.DIST HYPGEOMDIST IMABS IMAGINARY IMARGUMENT IMCONJUGATE IMCOS IMDIV IMEXP IMLN
    IMPOWER IMPRODUCT IMREAL IMSIN IMSQRT IMSUB IMSUM INFO ISPMT LEFTB LENB MIDB MIRR MODE.MULT
    MULTINOMIAL NEGBINOMDIST NETWORKDAYS.INTL PERCENTRANK.EXC PERMUTATIONA PRICE PROB RIGHTB SHEET
    SHEETS STDEVA STDEVPA T.TEST TDIST TIMEVALUE TTEST VARA VARPA VDB WORKDAY.INTL XIRR XNPV YIELD
    Z.TEST ZTEST
    """.split()  # noqa: SIM905
)
