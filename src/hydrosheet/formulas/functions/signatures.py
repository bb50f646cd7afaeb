"""The worksheet functions that IronCalc computes, by what they take.

A signature has a letter for each argument:

    n  a number       t  a text       b  TRUE or FALSE       v  any value but an error
    m  a number, but not TRUE, FALSE or a range, as in the functions of the Analysis ToolPak
    e  any value      r  a range      s  a range, or a number
    a  an array, worked out as one in any formula            u  the same, or several ranges
    x  an expression, which the function works out if it needs to

A function that is given an array for n, m, t, b, v or e is applied to each element. Optional
arguments follow "|"; "*" repeats the last letter, and "**" the last two. A skipped
argument is a blank, unless its letter is a capital: then it is left out.

The tests compare each function here with LibreOffice. One that differed from Excel, or that is
called too often to go through the library, has its own definition in another module.
"""

LIBRARY = {
    "n": "ACOSH ACOT ACOTH ASINH ATANH COSH COT COTH CSC CSCH SEC SECH SINH TANH EVEN ODD FACT "
    "FISHER FISHERINV CHAR UNICHAR",
    "m": "FACTDOUBLE SQRTPI ISEVEN ISODD ERFC ERFC.PRECISE ERF.PRECISE",
    "m|M": "ERF DELTA GESTEP",
    "n|v": "ROMAN",
    "nn": "ATAN2 COMBIN COMBINA PERMUT PERMUTATIONA BITAND BITOR BITXOR",
    "mm": "QUOTIENT BESSELI BESSELJ BESSELK BESSELY EFFECT NOMINAL",
    "nnn": "STANDARDIZE SLN RRI PDURATION",
    "nnn|nn": "PMT PV FV NPER",
    "nnnn": "SYD ISPMT",
    "nnnn|N": "DB DDB",
    "nnnn|nn": "IPMT PPMT",
    "mmmmmm": "CUMIPMT CUMPRINC",
    "mmma": "SERIESSUM",
    "t": "PROPER CLEAN CODE UNICODE ARABIC",
    "tt|NNNE": "TEXTBEFORE TEXTAFTER",
    "t|TT": "NUMBERVALUE",
    "s*": "GEOMEAN HARMEAN AVEDEV",
    "an": "PERCENTILE.EXC QUARTILE.EXC TRIMMEAN",
    "an|N": "PERCENTRANK.EXC",
    "ann": "MIRR",
}

# Functions that Excel and LibreOffice have, and the embedded engine does not.
LACKING = frozenset(
    """
    ACCRINT ACCRINTM AMORDEGRC AMORLINC ASC BASE BIN2DEC BIN2HEX BIN2OCT BITLSHIFT BITRSHIFT
    CHISQ.TEST CHITEST COMPLEX COUPDAYBS COUPDAYS COUPDAYSNC COUPNCD COUPNUM COUPPCD DAVERAGE
    DCOUNT DCOUNTA DEC2BIN DEC2HEX DEC2OCT DECIMAL DGET DISC DMAX DMIN DOLLAR DOLLARDE DOLLARFR
    DPRODUCT DSTDEV DSTDEVP DSUM DURATION DVAR DVARP F.TEST FINDB FTEST FVSCHEDULE GETPIVOTDATA
    HEX2BIN HEX2DEC HEX2OCT HYPGEOM.DIST HYPGEOMDIST IMABS IMAGINARY IMARGUMENT IMCONJUGATE IMCOS
    IMDIV IMEXP IMLN IMLOG10 IMLOG2 IMPOWER IMPRODUCT IMREAL IMSIN IMSQRT IMSUB IMSUM INFO INTRATE
    LEFTB LENB MDURATION MIDB MULTINOMIAL NETWORKDAYS.INTL OCT2BIN OCT2DEC OCT2HEX ODDLPRICE
    ODDLYIELD PRICE PRICEDISC PRICEMAT PROB RECEIVED RIGHTB SHEET SHEETS STDEVA STDEVPA T.TEST
    TBILLEQ TBILLPRICE TBILLYIELD TTEST VARA VARPA VDB WORKDAY.INTL XIRR XNPV YIELD YIELDDISC
    YIELDMAT Z.TEST ZTEST
    """.split()  # noqa: SIM905
)
