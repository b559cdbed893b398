<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<informatieobject>
		<identificatie>
			<identificatieKenmerk>S-4</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>Handhaving</naam>
		<aggregatieniveau>
			<begripLabel>Serie</begripLabel>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Aggregatieniveaus MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</aggregatieniveau>
		<waardering>
			<begripLabel>Tijdelijk te bewaren</begripLabel>
			<begripCode>V</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Waarderingen MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</waardering>
		<bevatOnderdeel>
			<verwijzingNaam>Handhaving steiger zonder vergunning, Veerdam 3</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>Z-2024-0051</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</bevatOnderdeel>
		<bevatOnderdeel>
			<verwijzingNaam>Handhaving geluid terras Kerkplein 4</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>Z-2024-0198</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</bevatOnderdeel>
		<archiefvormer>
			<verwijzingNaam>Gemeente Zuiderwaard</verwijzingNaam>
		</archiefvormer>
		<beperkingGebruik>
			<beperkingGebruikType>
				<begripLabel>Geen beperking</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Beperkingen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</beperkingGebruikType>
		</beperkingGebruik>
	</informatieobject>
</MDTO>
