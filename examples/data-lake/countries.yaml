# Row key, family, qualifier, value. Every value is text as written: "NO" is Norway, and 047 keeps its zero.
FR: { d: { name: France, currency: EUR, dialling: 033 } }
JP: { d: { name: Japan, currency: JPY, dialling: 081 } }
NO: { d: { name: Norway, currency: NOK, dialling: 047 } }
