"""Colours by name: those of CSS, with amber and warmwhite. Unlike in CSS, green is (0, 255, 0)."""

from . import refusals

# Each name, then its RRGGBB. One string takes a third of the RAM of a dict.
_COLORS = (
    " aliceblueF0F8FF amberFFBF00 antiquewhiteFAEBD7 aqua00FFFF aquamarine7FFFD4 azureF0FFFF beigeF5F5DC bisqueFFE4C4"
    " black000000 blanchedalmondFFEBCD blue0000FF blueviolet8A2BE2 brownA52A2A burlywoodDEB887 cadetblue5F9EA0"
    " chartreuse7FFF00 chocolateD2691E coralFF7F50 cornflowerblue6495ED cornsilkFFF8DC crimsonDC143C cyan00FFFF"
    " darkblue00008B darkcyan008B8B darkgoldenrodB8860B darkgrayA9A9A9 darkgreen006400 darkkhakiBDB76B"
    " darkmagenta8B008B darkolivegreen556B2F darkorangeFF8C00 darkorchid9932CC darkred8B0000 darksalmonE9967A"
    " darkseagreen8FBC8F darkslateblue483D8B darkslategray2F4F4F darkturquoise00CED1 darkviolet9400D3 deeppinkFF1493"
    " deepskyblue00BFFF dimgray696969 dodgerblue1E90FF firebrickB22222 floralwhiteFFFAF0 forestgreen228B22"
    " fuchsiaFF00FF gainsboroDCDCDC ghostwhiteF8F8FF goldFFD700 goldenrodDAA520 gray808080 green00FF00"
    " greenyellowADFF2F honeydewF0FFF0 hotpinkFF69B4 indianredCD5C5C indigo4B0082 ivoryFFFFF0 khakiF0E68C"
    " lavenderE6E6FA lavenderblushFFF0F5 lawngreen7CFC00 lemonchiffonFFFACD lightblueADD8E6 lightcoralF08080"
    " lightcyanE0FFFF lightgoldenrodyellowFAFAD2 lightgrayD3D3D3 lightgreen90EE90 lightpinkFFB6C1 lightsalmonFFA07A"
    " lightseagreen20B2AA lightskyblue87CEFA lightslategray778899 lightsteelblueB0C4DE lightyellowFFFFE0 lime00FF00"
    " limegreen32CD32 linenFAF0E6 magentaFF00FF maroon800000 mediumaquamarine66CDAA mediumblue0000CD"
    " mediumorchidBA55D3 mediumpurple9370DB mediumseagreen3CB371 mediumslateblue7B68EE mediumspringgreen00FA9A"
    " mediumturquoise48D1CC mediumvioletredC71585 midnightblue191970 mintcreamF5FFFA mistyroseFFE4E1 moccasinFFE4B5"
    " navajowhiteFFDEAD navy000080 oldlaceFDF5E6 olive808000 olivedrab6B8E23 orangeFFA500 orangeredFF4500 orchidDA70D6"
    " palegoldenrodEEE8AA palegreen98FB98 paleturquoiseAFEEEE palevioletredDB7093 papayawhipFFEFD5 peachpuffFFDAB9"
    " peruCD853F pinkFFC0CB plumDDA0DD powderblueB0E0E6 purple800080 rebeccapurple663399 redFF0000 rosybrownBC8F8F"
    " royalblue4169E1 saddlebrown8B4513 salmonFA8072 sandybrownF4A460 seagreen2E8B57 seashellFFF5EE siennaA0522D"
    " silverC0C0C0 skyblue87CEEB slateblue6A5ACD slategray708090 snowFFFAFA springgreen00FF7F steelblue4682B4"
    " tanD2B48C teal008080 thistleD8BFD8 tomatoFF6347 turquoise40E0D0 violetEE82EE warmwhiteFFB86D wheatF5DEB3"
    " whiteFFFFFF whitesmokeF5F5F5 yellowFFFF00 yellowgreen9ACD32"
)


def look_up(name: str, given: object) -> int:
    """The colour with a name that is in lower case and has no spaces."""
    key = " " + name.replace("grey", "gray")
    start = _COLORS.find(key)  # the names are sorted, so blue comes before blueviolet
    digits = _COLORS[start + len(key) : start + len(key) + 6]
    if start >= 0 and not digits.strip("0123456789ABCDEF"):
        return int(digits, 16)
    raise refusals().unknown_color(given, name, [entry[:-6] for entry in _COLORS.split()])
