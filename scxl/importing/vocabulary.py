"""Words of other languages that suggest a table or a column. They only ever fill a draft, which a planner reads."""

import re
import unicodedata

from scxl.reading.text.words import word_key

# German, French, Spanish, Italian, Portuguese and Dutch, in that order.
_WORDS = {
    "Plant": "Werk, Werke, Fabrik, Fabriken, usine, planta, fábrica, stabilimento, stabilimenti, fabriek, fabrieken",
    "DC": "Lager, Verteilzentrum, Verteilzentren, entrepôt, almacén, almacenes, magazzino, magazzini, armazém, "
    "armazéns, magazijn, magazijnen",
    "Customer": "Kunde, Kunden, Filiale, Filialen, Markt, Märkte, magasin, cliente, tienda, clienti, loja, klant, "
    "klanten",
    "Supplier": "Lieferant, Lieferanten, fournisseur, proveedor, proveedores, fornitore, fornitori, fornecedor, "
    "fornecedores, leverancier",
    "Product": "Produkt, Produkte, Artikel, produit, producto, prodotto, prodotti, produto",
    "Name": "nom, nombre, nome, naam",
    "Capacity": "Kapazität, Kapazitäten, Kapazitaet, capacité, capacidad, capacità, capacidade, capaciteit",
    "Demand": "Bedarf, Nachfrage, demande, demanda, domanda, procura, vraag",
    "Fixed cost": "Fixkosten, fixe Kosten, coût fixe, coste fijo, costo fijo, costo fisso, custo fixo, vaste kosten",
    "Unit cost": "Stückkosten, Kosten je Stück, Kosten pro Stück, variable Kosten, coût unitaire, coste unitario, "
    "costo unitario, custo unitário",
    "Cost": "Kosten, coût, coste, costo, costi, custo",
    "Transport cost": "Transportkosten, Frachtkosten, coût de transport, coste de transporte, costo de transporte, "
    "costo di trasporto, costi di trasporto, custo de transporte",
    "Distance": "Entfernung, Entfernungen, Distanz, distancia, distanza, distanze, afstand, afstanden",
    "From": "von, de, origine, origen, desde, da, origem, van",
    "To": "nach, vers, destino, hasta, destinazione, para, naar",
    "Country": "Land, pays, país, paese",
    "Postal code": "PLZ, Postleitzahl, code postal, código postal",
    "Latitude": "Breitengrad, latitud, latitudine, breedtegraad",
    "Longitude": "Längengrad, longitud, longitudine, lengtegraad",
}


def _key(text: str) -> str:
    return word_key("".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)))


_ENGLISH = {_key(word): english for english, words in _WORDS.items() for word in words.split(", ")}


def in_english(text: str) -> str:
    """The English for a whole title or header, with its brackets kept. Text that is not known stays as it is."""
    stem, brackets = re.findall(r"(?s)^(.*?)(\s*[(\[].*)?$", text)[0]
    return _ENGLISH[_key(stem)] + brackets if _key(stem) in _ENGLISH else text
