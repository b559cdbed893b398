<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<informatieobject>
		<identificatie>
			<identificatieKenmerk>Z-2022-0087</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>Verbouwing van café De Veerpont, Havenkade 12</naam>
		<aggregatieniveau>
			<begripLabel>Dossier</begripLabel>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Aggregatieniveaus MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</aggregatieniveau>
		<trefwoord>horeca</trefwoord>
		<trefwoord>woningsplitsing</trefwoord>
		<omschrijving>Omgevingsvergunning om de zolder van het café te verbouwen tot twee woningen.</omschrijving>
		<dekkingInTijd>
			<dekkingInTijdType>
				<begripLabel>Looptijd zaak</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippen gemeente Zuiderwaard</verwijzingNaam>
				</begripBegrippenlijst>
			</dekkingInTijdType>
			<dekkingInTijdBegindatum>2022-02-07</dekkingInTijdBegindatum>
			<dekkingInTijdEinddatum>2022-04-01</dekkingInTijdEinddatum>
		</dekkingInTijd>
		<dekkingInRuimte>
			<verwijzingNaam>Havenkade 12, Zuiderwaard</verwijzingNaam>
		</dekkingInRuimte>
		<event>
			<eventType>
				<begripLabel>Creatie</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2022-02-07</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Team Vergunningen</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<event>
			<eventType>
				<begripLabel>Bevriezing</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2022-05-16</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Team Vergunningen</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<waardering>
			<begripLabel>Blijvend te bewaren</begripLabel>
			<begripCode>B</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Waarderingen MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</waardering>
		<informatiecategorie>
			<begripLabel>Toestemming met brondocumenten BAG</begripLabel>
			<begripCode>11.1.5</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>Selectielijst gemeenten en intergemeentelijke organen 2020</verwijzingNaam>
			</begripBegrippenlijst>
		</informatiecategorie>
		<isOnderdeelVan>
			<verwijzingNaam>Vergunningen</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>S-2</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isOnderdeelVan>
		<bevatOnderdeel>
			<verwijzingNaam>Tekening van de voorgevel, Havenkade 12</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>D-2022-0231</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</bevatOnderdeel>
		<bevatOnderdeel>
			<verwijzingNaam>Besluit omgevingsvergunning Havenkade 12</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>D-2022-0540</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</bevatOnderdeel>
		<archiefvormer>
			<verwijzingNaam>Gemeente Zuiderwaard</verwijzingNaam>
		</archiefvormer>
		<betrokkene>
			<betrokkeneTypeRelatie>
				<begripLabel>Indiener</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Relatietypen (betrokkene) MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</betrokkeneTypeRelatie>
			<betrokkeneActor>
				<verwijzingNaam>Café De Veerpont B.V.</verwijzingNaam>
			</betrokkeneActor>
		</betrokkene>
		<activiteit>
			<verwijzingNaam>Toestemming verlenen</verwijzingNaam>
		</activiteit>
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
